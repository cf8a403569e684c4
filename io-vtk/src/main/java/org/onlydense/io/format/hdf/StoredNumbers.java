package org.onlydense.io.format.hdf;

import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import org.onlydense.io.ValueType;
import org.onlydense.io.storage.Storage;

/**
 * How a data set stores its numbers. HDF5 lets a writer choose their size and the place of each bit
 * field, as SWIFT does to save room.
 *
 * @param type the narrowest that holds every value
 * @param isPlain whether the bytes are already those of that type
 */
record StoredNumbers(DataType stored, ValueType type, boolean isPlain) {
  /** HDF5's code for a mantissa whose leading 1 is not stored. */
  private static final int IMPLIED_ONE = 2;

  /** Returns nothing for what is no number, or fits no type of 64 bits. */
  static Optional<StoredNumbers> of(DataType stored) {
    int bits = Byte.SIZE * stored.getSize();
    if (bits < 1 || bits > Long.SIZE) {
      return Optional.empty();
    }
    if (stored instanceof FixedPoint whole
        && within(whole.getBitOffset(), whole.getBitPrecision(), bits)) {
      return Arrays.stream(ValueType.values())
          .filter(type -> type.isInteger() && type.isUnsigned() != whole.isSigned())
          .filter(type -> type.bytes() >= stored.getSize())
          .findFirst()
          .map(
              type ->
                  new StoredNumbers(
                      stored, type, whole.getBitPrecision() == Byte.SIZE * type.bytes()));
    }
    if (stored instanceof FloatingPoint real
        && real.getMantissaNormalization() == IMPLIED_ONE
        && real.getExponentSize() <= 11
        && within(real.getSignLocation(), 1, bits)
        && within(real.getExponentLocation(), real.getExponentSize(), bits)
        && within(real.getMantissaLocation(), real.getMantissaSize(), bits)) {
      boolean single =
          real.getMantissaSize() <= 23
              && real.getExponentBias() <= Float.MAX_EXPONENT
              && (1 << real.getExponentSize()) - 2 - real.getExponentBias() <= Float.MAX_EXPONENT;
      return Optional.of(
          single
              ? new StoredNumbers(stored, ValueType.FLOAT32, isIeee(real, Float.SIZE, 8))
              : new StoredNumbers(stored, ValueType.FLOAT64, isIeee(real, Double.SIZE, 11)));
    }
    return Optional.empty();
  }

  private static boolean within(int first, int count, int bits) {
    return first >= 0 && count > 0 && first + count <= bits;
  }

  private static boolean isIeee(FloatingPoint real, int bits, int exponent) {
    return Byte.SIZE * real.getSize() == bits
        && real.getSignLocation() == bits - 1
        && real.getExponentSize() == exponent
        && real.getExponentLocation() == bits - 1 - exponent
        && real.getExponentBias() == (1 << (exponent - 1)) - 1
        && real.getMantissaLocation() == 0
        && real.getMantissaSize() == bits - 1 - exponent;
  }

  int bytes() {
    return stored.getSize();
  }

  ByteOrder order() {
    return ((OrderedDataType) stored).getByteOrder();
  }

  /** Decodes a buffer's next values into a primitive array of {@link #type}. */
  void decode(ByteBuffer from, Object target, int offset, int count) {
    if (isPlain) {
      Storage.decode(from.order(order()), target, offset, count);
      return;
    }
    for (int i = offset; i < offset + count; i++) {
      long word = Bits.word(from, bytes(), order());
      if (stored instanceof FixedPoint whole) {
        int spare = Long.SIZE - whole.getBitPrecision();
        long top = word >>> whole.getBitOffset() << spare;
        Storage.set(target, i, whole.isSigned() ? top >> spare : top >>> spare);
      } else {
        Storage.setReal(target, i, real((FloatingPoint) stored, word));
      }
    }
  }

  private static double real(FloatingPoint layout, long word) {
    int digits = layout.getMantissaSize();
    long mantissa = word >>> layout.getMantissaLocation() & Bits.ones(digits);
    long largest = Bits.ones(layout.getExponentSize());
    int exponent = (int) (word >>> layout.getExponentLocation() & largest);
    double size =
        exponent == largest
            ? (mantissa == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
            : Math.scalb(
                (double) (exponent == 0 ? mantissa : mantissa | 1L << digits),
                Math.max(1, exponent) - layout.getExponentBias() - digits);
    return (word >>> layout.getSignLocation() & 1) == 0 ? size : -size;
  }
}
