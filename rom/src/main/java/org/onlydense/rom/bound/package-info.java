/**
 * Corrections on top of a model that keep every fitted value within an error bound.
 *
 * <ol>
 *   <li>The bounds set the rounding of the basis. A mode's step times its singular value is two
 *       steps of the corrections, and trailing modes that would lose over a quarter of their energy
 *       are dropped, unless {@code --modes} is given or a field that shares the basis has no bound.
 *       So loose bounds give a smaller model with a lower R².
 *   <li>What the basis leaves gets POD modes of its own, from all frames: up to 320, or 500 MB when
 *       unpacked. Their number and rounding are those with which a sample of particles packs
 *       smallest.
 *   <li>What is still left of each value is rounded to just under twice the bound, as the SZ
 *       compressor does, and packed. The margin covers the rounding of single precision in the
 *       input and the output. The fit verifies each value as it will be decoded.
 * </ol>
 *
 * <p>Decoding uses only stored numbers and Java's own arithmetic, so it gives the same bits on
 * every machine. A network's outputs do not, so a bounded {@code grid} model uses its network only
 * between particles.
 */
package org.onlydense.rom.bound;
