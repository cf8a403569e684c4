package org.onlydense.io.format.hdf;

import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.filter.Filter;
import java.nio.ByteOrder;

/** HDF5's n-bit filter, which stores only the bits that a type uses. jHDF lacks it. */
final class NBit implements Filter {
  // The places of the settings.
  private static final int UNPACKED = 1;
  private static final int COUNT = 2;
  private static final int CLASS = 3;
  private static final int SIZE = 4;
  private static final int BIG_ENDIAN = 5;
  private static final int PRECISION = 6;
  private static final int OFFSET = 7;

  private static final int PLAIN_NUMBER = 1;

  @Override
  public int getId() {
    return 5;
  }

  @Override
  public String getName() {
    return "nbit";
  }

  @Override
  public byte[] decode(byte[] encoded, int[] settings) {
    if (settings[UNPACKED] != 0) {
      return encoded;
    }
    int precision = settings[PRECISION];
    if (settings[CLASS] != PLAIN_NUMBER
        || settings[SIZE] > Long.BYTES
        || precision < 1
        || (long) settings[COUNT] * precision > (long) Byte.SIZE * encoded.length) {
      throw new HdfFilterException("a chunk does not fit its n-bit filter");
    }
    var bits = new Bits(encoded, 0);
    return Bits.words(
        settings[COUNT],
        settings[SIZE],
        settings[BIG_ENDIAN] == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN,
        () -> bits.take(precision) << settings[OFFSET]);
  }
}
