import { expect, test } from 'vitest';
import { commentAbove, commentBeside } from '../../generator/read/help/comments/comment-blocks.ts';
import { helpWithin } from '../../generator/read/types/doc-comments.ts';

test.each([
  ['\n#a\n#b\n', ['a', 'b']],
  ['\n#a\n\n#b\n\n', ['b']],
  ['\n#a\n\n\n', []],
  [' #a\n#b\n', ['b']],
  [' <#a#> #b\n', []],
  ['; <#a#> ', ['a']],
])('the comment above a declaration that follows %j is %j', (gap, lines) => {
  expect(commentAbove(gap)).toEqual(lines);
});

test('a comment between two declarations on a line belongs to the second', () => {
  expect(commentBeside('; <#a#> ').join('')).toBe('');
  expect(commentBeside('; <#a#>\n')).toEqual(['a']);
});

test('an empty line ends the help at the start of a body', () => {
  expect(helpWithin('{\n#.SYNOPSIS\n#A room.\n\n#The size.\n[int] $Size }')).toEqual(['.SYNOPSIS', 'A room.']);
  expect(helpWithin('{\n#A licence.\n\n#.SYNOPSIS\n#A room.\n}')).toEqual(['.SYNOPSIS', 'A room.']);
});
