package org.onlydense.rom.archive;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/**
 * A {@link ModeMatrix} whose modes are each rounded to whole multiples of a step of their own, and
 * packed.
 */
public record RoundedModes(double[] steps, PackedColumns codes) {

  /**
   * Rounds the differences between the leading modes of {@code target} and {@code values}, and adds
   * them to {@code values}, which then hold exactly what a reader gets from {@link #addTo}.
   */
  public static RoundedModes difference(ModeMatrix target, ModeMatrix values, double[] steps) {
    return ofBlocks(values, steps, b -> pack(target, values.block(b), values, b, steps));
  }

  /** Rounds modes in place. */
  public static RoundedModes of(ModeMatrix values, double[] steps) {
    return ofBlocks(values, steps, b -> pack(values, b, steps));
  }

  /** Takes the blocks that {@link #pack(ModeMatrix, int, double[])} has made of some modes. */
  public static RoundedModes of(double[] steps, ModeMatrix values, byte[][] blocks) {
    int width = values.components();
    return new RoundedModes(
        steps,
        new PackedColumns(steps.length, values.rows(), width, ModeMatrix.BLOCK * width, blocks));
  }

  /** Rounds one block of modes in place, and packs it. */
  public static byte[] pack(ModeMatrix values, int block, double[] steps) {
    return pack(values, new float[steps.length][values.length(block)], values, block, steps);
  }

  /**
   * Packs a block of target − base, and sets {@code decoded} to the base plus that rounded
   * difference.
   */
  private static byte[] pack(
      ModeMatrix target, float[][] base, ModeMatrix decoded, int block, double[] steps) {
    long[][] whole = round(target.block(block), base, steps);
    add(whole, steps, base);
    decoded.setBlock(block, base);
    return PackedColumns.pack(whole, decoded.components());
  }

  private static RoundedModes ofBlocks(
      ModeMatrix values, double[] steps, IntFunction<byte[]> block) {
    byte[][] blocks = new byte[values.blocks()][];
    Arrays.parallelSetAll(blocks, block);
    return of(steps, values, blocks);
  }

  /** Returns the differences between two blocks as multiples of each mode's step. */
  public static long[][] round(float[][] target, float[][] base, double[] steps) {
    long[][] whole = new long[steps.length][];
    Arrays.setAll(
        whole,
        k -> Quantized.round(Vectors.plus(target[k], -1, base[k]), 0, target[k].length, steps[k]));
    return whole;
  }

  /** Returns the values that {@link #pack(ModeMatrix, int, double[])} leaves in place of these. */
  public static float[] rounded(float[] values, double step) {
    float[][] sum = new float[1][values.length];
    add(new long[][] {Quantized.round(values, 0, values.length, step)}, new double[] {step}, sum);
    return sum[0];
  }

  private static void add(long[][] whole, double[] steps, float[][] block) {
    for (int k = 0; k < steps.length; k++) {
      for (int i = 0; i < block[k].length; i++) {
        block[k][i] += (float) (steps[k] * (double) whole[k][i]);
      }
    }
  }

  public static RoundedModes read(Section section, int points) {
    double[] steps = section.array("steps", double[].class);
    int width = section.integer("width");
    PackedColumns codes = PackedColumns.read(section, steps.length, (long) points * width);
    Section.require(
        steps.length > 0
            && Arrays.stream(steps).allMatch(Double::isFinite)
            && codes.blockRows() == (long) ModeMatrix.BLOCK * width,
        "table of modes");
    return new RoundedModes(steps, codes);
  }

  public void write(Section section) {
    codes.write(section.putArray("steps", steps));
  }

  public int modes() {
    return steps.length;
  }

  public int components() {
    return codes.width();
  }

  /** Adds the rounded values to modes at the same particles. */
  public void addTo(ModeMatrix values) {
    values.eachBlock(
        b -> {
          float[][] block = values.block(b);
          add(codes.block(b), steps, block);
          values.setBlock(b, block);
        });
  }

  /** Returns the rounded values. */
  public ModeMatrix values() {
    ModeMatrix values = ModeMatrix.zeros(codes.rows() / components(), components(), modes());
    addTo(values);
    return values;
  }
}
