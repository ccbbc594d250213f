import { has } from '../releases';
import type { Chapter } from './chapter';
import { accountRules } from './e145acf';

const CHAPTERS = [accountRules];

export const chaptersOf = (release: string): Chapter[] => CHAPTERS.filter(({ since }) => has(release, since));
