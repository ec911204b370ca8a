// Sorts items into groups by a key, in their order.

export function groupedBy<T, Key>(items: T[], keyOf: (item: T, index: number) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  items.forEach((item, index) => {
    const key = keyOf(item, index);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  });
  return groups;
}
