import { namesLabel, parseNames } from './terms';

it('reads names with commas between, and whatever it writes', () => {
  expect(parseNames(' swift-* ,, sage 3,')).toEqual(['swift-*', 'sage 3']);
  const awkward = ['a, b', 'say "hi"', ' padded ', 'plain'];
  expect(parseNames(namesLabel(awkward))).toEqual(awkward);
});
