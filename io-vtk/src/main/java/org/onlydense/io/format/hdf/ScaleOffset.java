package org.onlydense.io.format.hdf;

import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.filter.Filter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.LongUnaryOperator;

/**
 * HDF5's scale-offset filter, which stores whole steps above a chunk's least value. SWIFT rounds
 * positions and velocities with it, and jHDF lacks it.
 */
final class ScaleOffset implements Filter {
  // The places of the settings.
  private static final int METHOD = 0;
  private static final int FACTOR = 1;
  private static final int COUNT = 2;
  private static final int SIZE = 4;
  private static final int BIG_ENDIAN = 6;
  private static final int HAS_FILL = 7;
  private static final int FILL = 8;

  private static final int DECIMALS = 0;
  private static final int INTEGERS = 2;

  /** A chunk starts with the number of bits in a value, and then the least value. */
  private static final int LEAST_AT = 5;

  private static final int VALUES_AT = 21;

  @Override
  public int getId() {
    return 6;
  }

  @Override
  public String getName() {
    return "scaleoffset";
  }

  @Override
  public byte[] decode(byte[] encoded, int[] settings) {
    int size = settings[SIZE];
    if (settings[METHOD] == INTEGERS && settings[FACTOR] == Byte.SIZE * size) {
      return encoded;
    }
    ByteBuffer chunk = ByteBuffer.wrap(encoded).order(ByteOrder.LITTLE_ENDIAN);
    int width = chunk.getInt(0);
    if ((settings[METHOD] != DECIMALS && settings[METHOD] != INTEGERS)
        || size > Long.BYTES
        || width < 0
        || width > Byte.SIZE * size) {
      throw new HdfFilterException("a chunk does not fit its scale-offset filter");
    }
    ByteOrder order = settings[BIG_ENDIAN] == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    if (width == Byte.SIZE * size) {
      chunk.position(VALUES_AT);
      return Bits.words(
          settings[COUNT], size, order, () -> Bits.word(chunk, size, ByteOrder.LITTLE_ENDIAN));
    }
    LongUnaryOperator value = value(settings, chunk.getLong(LEAST_AT));
    boolean fills = settings[HAS_FILL] != 0;
    long fill =
        fills
            ? Integer.toUnsignedLong(settings[FILL]) | (long) settings[FILL + 1] << Integer.SIZE
            : 0;
    var bits = new Bits(encoded, VALUES_AT);
    return Bits.words(
        settings[COUNT],
        size,
        order,
        () -> {
          long steps = bits.take(width);
          return fills && steps == Bits.ones(width) ? fill : value.applyAsLong(steps);
        });
  }

  /** Returns the bits of the value that is so many steps above the least. */
  private static LongUnaryOperator value(int[] settings, long least) {
    if (settings[METHOD] == INTEGERS) {
      return steps -> least + steps;
    }
    double scale = Math.pow(10, settings[FACTOR]);
    return settings[SIZE] == Float.BYTES
        ? steps ->
            Float.floatToRawIntBits(
                (float) steps / (float) scale + Float.intBitsToFloat((int) least))
        : steps ->
            Double.doubleToRawLongBits((double) steps / scale + Double.longBitsToDouble(least));
  }
}
