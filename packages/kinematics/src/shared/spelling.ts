/** Whether `written` is `name` with one letter added, dropped or changed, or with two neighbors swapped. */
export function isMisspelling(written: string, name: string): boolean {
  const text = written.toLowerCase();
  if (text === name || Math.abs(text.length - name.length) > 1) return false;
  let at = 0;
  while (text[at] === name[at]) at++;
  const restMatches = (inText: number, inName: number): boolean => text.slice(at + inText) === name.slice(at + inName);
  const isSwap = text[at] === name[at + 1] && text[at + 1] === name[at] && restMatches(2, 2);
  return isSwap || restMatches(1, 0) || restMatches(0, 1) || restMatches(1, 1);
}
