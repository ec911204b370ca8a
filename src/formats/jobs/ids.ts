// Distinct ids for parts and sheets that come with the same name.

/** An id is kept if it is free. Else its material tells it from the first of that name, or else `numbered` does. */
export function idGiver(): (id: string, material?: string, numbered?: (copy: number) => string) => string {
  const materials = new Map<string, string | undefined>();
  const copies = new Map<string, number>();
  return (wanted, material, numbered = (copy) => `${wanted} (${copy + 1})`) => {
    let id =
      materials.has(wanted) && material && material !== materials.get(wanted) ? `${wanted} (${material})` : wanted;
    const series = numbered(1);
    while (materials.has(id)) {
      const copy = (copies.get(series) ?? 0) + 1;
      copies.set(series, copy);
      id = numbered(copy);
    }
    materials.set(id, material);
    return id;
  };
}
