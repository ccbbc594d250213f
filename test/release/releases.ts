/** The commit of every release, oldest first. After adding one here, run `npm run freeze:release`. */
export const RELEASES = [
  '8b92f70', // 0.1.0
  'e145acf', // 0.1.0 too
];

export const [FIRST_RELEASE, LATEST_RELEASE] = [RELEASES[0]!, RELEASES.at(-1)!];

/** Whether a release has what came with another. Until that one is in the list, none has. */
export function has(release: string, since: string): boolean {
  return RELEASES.slice(0, RELEASES.indexOf(release) + 1).includes(since);
}
