import { type ComponentProps, createContext, type ReactNode, useContext, useId } from 'react';
import { namesLabel } from '../format/terms';
import type { FieldError } from './form';

export const FieldErrorContext = createContext<FieldError | undefined>(undefined);

interface Labelled {
  name: string;
  label: string;
  hint?: string;
  optional?: boolean;
}

function useErrorAt(name: string): string | undefined {
  const error = useContext(FieldErrorContext);
  return error?.field === name ? error.message : undefined;
}

type Control = (attributes: {
  id: string;
  name: string;
  'aria-invalid': boolean;
  'aria-describedby': string;
}) => ReactNode;

function Field({ name, label, hint, optional, control }: Labelled & { control: Control }): ReactNode {
  const id = useId();
  const error = useErrorAt(name);
  return (
    <div className="field">
      <label htmlFor={id}>
        {label} {optional && <span className="muted">optional</span>}
      </label>
      {control({ id, name, 'aria-invalid': error !== undefined, 'aria-describedby': `${id}-hint` })}
      <p id={`${id}-hint`} className={error ? 'hint bad' : 'hint'} aria-live="polite">
        {error ?? hint}
      </p>
    </div>
  );
}

export function Input({ name, label, hint, optional, ...input }: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <Field
      {...{ name, label, hint, optional }}
      control={(attributes) => <input autoComplete="off" {...attributes} {...input} />}
    />
  );
}

export function OnlyFor({ current }: { current?: readonly string[] | null }): ReactNode {
  return (
    <Input
      name="only_for"
      label="Only for"
      optional
      defaultValue={namesLabel(current)}
      hint="The prices or models that the credits pay for, with commas between. A final * matches any ending."
    />
  );
}

export function Select({
  options,
  defaultValue,
  ...field
}: Labelled & { options: Record<string, string>; defaultValue?: string }): ReactNode {
  return (
    <Field
      {...field}
      control={(attributes) => (
        <select {...attributes} defaultValue={defaultValue}>
          {Object.entries(options).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    />
  );
}

export function Checkbox({ label, hint, ...input }: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" {...input} />
      <span>
        {label} <span className="hint">{hint}</span>
      </span>
    </label>
  );
}

/** `options` gives each value its explanation. */
export function Checkboxes({ name, label, options }: Labelled & { options: Record<string, string> }): ReactNode {
  const error = useErrorAt(name);
  return (
    <fieldset className="field">
      <legend>{label}</legend>
      {Object.entries(options).map(([value, hint]) => (
        <Checkbox key={value} name={name} value={value} label={value} hint={hint} />
      ))}
      <p className="hint bad" aria-live="polite">
        {error}
      </p>
    </fieldset>
  );
}
