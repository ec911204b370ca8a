// The encoding of an individual: a sequence of genes, each a piece with the choices that travel with it.

/** `GENE_SIZE` whole numbers for each piece, in the order of placing. */
export type Genes = Int32Array;

export const PIECE = 0;
/** The piece's angle and mirroring, as a shape number. */
export const SHAPE = 1;
/** The stock to try first, should this piece have to start a sheet. */
export const STOCK = 2;
export const GENE_SIZE = 3;

export function swapGenes(genes: Genes, place: number, other: number): void {
  const [a, b] = [place * GENE_SIZE, other * GENE_SIZE];
  const gene = genes.slice(a, a + GENE_SIZE);
  genes.copyWithin(a, b, b + GENE_SIZE);
  genes.set(gene, b);
}
