import type { ComponentProps, ReactNode } from 'react';
import { useFilters } from './filters';

/** Filters that are typed, and applied together by its button. `names` are all that "Clear filters" removes. */
export function FilterForm({ names, children }: { names: readonly string[]; children: ReactNode }): ReactNode {
  const filters = useFilters();
  const clear = (): void => filters.set(Object.fromEntries(names.map((name) => [name, undefined])));
  return (
    <form
      className="filters tools"
      onSubmit={(event) => {
        event.preventDefault();
        const boxes = [...event.currentTarget.querySelectorAll('input')];
        filters.set(Object.fromEntries(boxes.map(({ name, value }) => [name, value.trim()])));
      }}
    >
      {children}
      <button className="button">Find</button>
      {names.some(filters.get) && (
        <button type="button" className="button quiet" onClick={clear}>
          Clear filters
        </button>
      )}
    </form>
  );
}

/** It starts again whenever its filter changes. */
export function FilterBox({
  name,
  label,
  ...input
}: { name: string; label: string } & ComponentProps<'input'>): ReactNode {
  const value = useFilters().get(name);
  return (
    <input
      key={value}
      name={name}
      aria-label={label}
      placeholder={label}
      maxLength={255}
      defaultValue={value}
      {...input}
    />
  );
}

/** `options` gives each value its label. The first applies while the address names none. */
export function FilterSelect({
  name,
  label,
  options,
}: {
  name: string;
  label: string;
  options: Record<string, string>;
}): ReactNode {
  const filters = useFilters();
  return (
    <select
      aria-label={label}
      value={filters.get(name) ?? ''}
      onChange={({ target }) => filters.set({ [name]: target.value })}
    >
      {Object.entries(options).map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function OrderSelect(): ReactNode {
  return <FilterSelect name="order" label="Order" options={{ '': 'Newest first', asc: 'Oldest first' }} />;
}
