import { isLedgerError } from '@app/client';
import { differences, type Views } from '../format/terms';
import { termFacts } from '../ui/terms';
import type { Fact } from '../ui/values';
import type { Intent, Outcome } from './action';
import { FormError } from './form';

interface Change<Terms> {
  views: Views<Terms>;
  typed: Terms;
  note?: string;
  /** The review's button, and what is said afterwards. */
  confirm: string;
  message: string;
}

interface Edit<Terms, Latest> extends Change<Terms> {
  /** What the form was filled in with. */
  opened: Terms;
  /** Fields that saving sets to what was typed even if they were not edited. */
  overwrites?: (keyof Terms)[];
  read: () => Promise<Latest>;
  /** A route that takes the whole gets `changes` on top of `latest`, and the version of `latest` to match. */
  save: (changes: Partial<Terms>, latest: Latest) => Promise<unknown>;
}

const MOST_TRIES = 3;

/** Saves only the fields that were edited. If someone else has changed one of those meanwhile, it warns first. */
export function edit<Terms, Latest extends Terms>(options: Edit<Terms, Latest>): Intent {
  const { views, opened, typed, overwrites = [], read, save, note, confirm, message } = options;
  const edited = differences(views, opened, typed).map(({ name }) => name);
  if (edited.length === 0) throw new FormError('Nothing has been changed.');
  const changes = Object.fromEntries(edited.map((name) => [name, typed[name]])) as Partial<Terms>;
  const written = new Set([...edited, ...overwrites]);
  let seen = opened;

  async function attempt(): Promise<void> {
    const latest = await read();
    const unsaved = differences<Terms>(views, latest, typed).filter(({ name }) => written.has(name));
    const clashes = differences<Terms>(views, seen, latest).filter(({ name }) =>
      unsaved.some((own) => own.name === name),
    );
    seen = latest;
    if (clashes.length > 0) {
      const now = clashes.map(({ label, is }) => `${label} is now ${is || 'none'}`).join('. ');
      throw new FormError(
        `This has changed since you opened it. ${now}. Nothing was saved. Confirm again to replace that.`,
      );
    }
    // With nothing unsaved, an attempt whose answer was lost went through.
    if (unsaved.length > 0) await save(changes, latest);
  }

  async function send(): Promise<Outcome> {
    for (let tries = 1; ; tries++) {
      try {
        await attempt();
        return { message };
      } catch (error) {
        if (tries === MOST_TRIES || !isLedgerError(error, 'version_conflict')) throw error;
      }
    }
  }

  return { review: { facts: termFacts(views, typed, opened), note, confirm }, send };
}

interface Creation<Terms> extends Change<Terms> {
  /** What it will be called. */
  named: Fact;
  /** Is refused with `version_conflict` if the name is in use. */
  save: () => Promise<unknown>;
  isAsTyped: () => Promise<boolean>;
  taken: string;
}

/** Replaces nothing. To find just what was typed under its name is a success, as after an answer that was lost. */
export function create<Terms>(options: Creation<Terms>): Intent {
  const { views, typed, named, save, isAsTyped, taken, note, confirm, message } = options;

  async function send(): Promise<Outcome> {
    try {
      await save();
    } catch (error) {
      if (!isLedgerError(error, 'version_conflict')) throw error;
      if (!(await isAsTyped())) throw new FormError(taken);
    }
    return { message };
  }
  return { review: { facts: [named, ...termFacts(views, typed)], note, confirm }, send };
}
