package org.onlydense.rom.archive;

import java.util.Arrays;

/**
 * Reference positions, packed without loss. Particles that follow each other lie close, so their
 * leading bits are cheap.
 */
public final class PackedPositions {
  private static final int BLOCK = 1 << 15;

  private PackedPositions() {}

  public static void write(double[] positions, Section section) {
    boolean single = Arrays.stream(positions).allMatch(x -> (float) x == x);
    int points = positions.length / 3;
    PackedColumns.of(
            single ? 3 : 6,
            points,
            1,
            BLOCK,
            b -> {
              long[][] columns = new long[single ? 3 : 6][Math.min(BLOCK, points - b * BLOCK)];
              for (int i = 0; i < 3 * columns[0].length; i++) {
                double x = positions[3 * b * BLOCK + i];
                long bits = Double.doubleToRawLongBits(x);
                // Flipping the bits of negative numbers makes the integers ascend with the values.
                columns[i % 3][i / 3] =
                    ascending(
                        single ? Float.floatToRawIntBits((float) x) : (int) (bits >> Integer.SIZE));
                if (!single) {
                  columns[3 + i % 3][i / 3] = (int) bits;
                }
              }
              return columns;
            })
        .write(section.put("precision", single ? "float32" : "float64").add("packed"));
  }

  private static int ascending(int bits) {
    return bits < 0 ? bits ^ Integer.MAX_VALUE : bits;
  }

  public static double[] read(Section section, int points) {
    boolean single = section.text("precision").equals("float32");

    PackedColumns packed = PackedColumns.read(section.section("packed"), single ? 3 : 6, points);
    double[] positions = new double[Math.multiplyExact(3, points)];
    packed.eachBlock(
        (first, columns) -> {
          for (int i = 0; i < 3 * columns[0].length; i++) {
            int bits = ascending((int) columns[i % 3][i / 3]);
            positions[3 * first + i] =
                single
                    ? Float.intBitsToFloat(bits)
                    : Double.longBitsToDouble(
                        ((long) bits << Integer.SIZE) | (columns[3 + i % 3][i / 3] & 0xFFFFFFFFL));
          }
        });
    return positions;
  }
}
