package org.onlydense.rom.morph;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;

/** Lists of points, as x, y and z of each in turn, and ways to choose among a body's points. */
public final class Points {
  /** Bits of a Morton code for each axis. With the index they fill a long. */
  private static final int BITS = 10;

  /** Each number with its bits three places apart, which are those of its digits in base 8. */
  private static final long[] SPREAD =
      IntStream.range(0, 1 << BITS)
          .mapToLong(n -> Long.parseLong(Integer.toBinaryString(n), 8))
          .toArray();

  private Points() {}

  /** Returns the indices of one part's points. */
  public static int[] members(Body body, int part) {
    return IntStream.range(0, body.size()).filter(i -> body.label(i) == part).toArray();
  }

  /** Writes points to their places in a longer list. */
  public static void scatter(double[] xyz, int[] places, double[] into) {
    for (int i = 0; i < places.length; i++) {
      System.arraycopy(xyz, 3 * i, into, 3 * places[i], 3);
    }
  }

  /** Returns a body's labels at other positions. */
  public static Body moved(Body body, double[] xyz) {
    return Body.of(xyz, IntStream.range(0, body.size()).map(body::label).toArray());
  }

  /** Returns shift + matrix · point for each point. */
  static double[] affine(double[][] matrix, double[] shift, double[] xyz) {
    double[] result = new double[xyz.length];
    for (int i = 0; i < xyz.length; i += 3) {
      for (int a = 0; a < 3; a++) {
        double[] row = matrix[a];
        result[i + a] = shift[a] + row[0] * xyz[i] + row[1] * xyz[i + 1] + row[2] * xyz[i + 2];
      }
    }
    return result;
  }

  /** Returns each point minus {@code origin}. */
  static double[] from(double[] origin, double[] xyz) {
    double[] result = new double[xyz.length];
    Arrays.setAll(result, i -> xyz[i] - origin[i % 3]);
    return result;
  }

  /** Returns at most {@code most} points of each part, in ascending order. */
  public static int[] sample(Body body, int most) {
    return IntStream.range(0, body.parts())
        .flatMap(part -> Arrays.stream(sample(body, members(body, part), most)))
        .sorted()
        .toArray();
  }

  /** Draws a stratified sample: one from each of {@code most} stretches of a Z-order curve. */
  public static int[] sample(Body body, int[] members, int most) {
    if (members.length <= most) {
      return members;
    }
    double[] box = body.bounds();
    double side = IntStream.range(0, 3).mapToDouble(a -> box[3 + a] - box[a]).max().orElseThrow();
    long[] keys = new long[members.length];
    for (int j = 0; j < keys.length; j++) {
      for (int a = 0; a < 3; a++) {
        long cell =
            (long) ((body.positions()[3 * members[j] + a] - box[a]) / side * ((1 << BITS) - 1));
        keys[j] |= SPREAD[(int) cell] << (Integer.SIZE + a);
      }
      keys[j] |= members[j];
    }
    Arrays.sort(keys);
    var random = new Random(1);
    int[] chosen = new int[most];
    for (int s = 0; s < most; s++) {
      int from = (int) ((long) s * keys.length / most);
      int to = (int) ((s + 1L) * keys.length / most);
      chosen[s] = (int) keys[from + random.nextInt(to - from)];
    }
    Arrays.sort(chosen);
    return chosen;
  }
}
