import { useSearchParams } from 'react-router';

export interface Filters {
  get: (name: string) => string | undefined;
  /** Undefined or empty removes a filter. */
  set: (changes: Record<string, string | undefined>, options?: { replace?: boolean }) => void;
}

export const CURSOR = '_cursor';

/** Filters live in the URL, so a link, a reload and the back button all keep them. */
export function useFilters(): Filters {
  const [params, setParams] = useSearchParams();
  return {
    get: (name) => params.get(name) || undefined,
    set(changes, options) {
      // From the address itself: `params` is a render behind when two changes come close together.
      const next = new URLSearchParams(location.search);
      // A cursor belongs to the filters it was made under.
      if (Object.keys(changes).some((name) => !name.endsWith(CURSOR))) {
        for (const name of [...next.keys()]) if (name.endsWith(CURSOR)) next.delete(name);
      }
      for (const [name, value] of Object.entries(changes)) {
        if (value) next.set(name, value);
        else next.delete(name);
      }
      setParams(next, options);
    },
  };
}
