package org.onlydense.io.format.hdf;

import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.filter.Filter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * HDF5's checksum filter, which SWIFT puts on every array. jHDF's own leaves the checksum among the
 * data, so that shuffled bytes are put back in the wrong places.
 */
final class Fletcher32 implements Filter {
  private static final int MODULUS = 65535;

  @Override
  public int getId() {
    return 3;
  }

  @Override
  public String getName() {
    return "fletcher32";
  }

  @Override
  public byte[] decode(byte[] encoded, int[] settings) {
    byte[] data = Arrays.copyOf(encoded, encoded.length - Integer.BYTES);
    long low = 0;
    long high = 0;
    for (int i = 0; i < data.length; i += 2) {
      low += (data[i] & 0xFF) << 8 | (i + 1 < data.length ? data[i + 1] & 0xFF : 0);
      high += low;
      if ((i & 0xFFFF) == 0) {
        low %= MODULUS;
        high %= MODULUS;
      }
    }
    int stored = ByteBuffer.wrap(encoded).order(ByteOrder.LITTLE_ENDIAN).getInt(data.length);
    if ((low - (stored & 0xFFFF)) % MODULUS != 0 || (high - (stored >>> 16)) % MODULUS != 0) {
      throw new HdfFilterException("a chunk fails its checksum");
    }
    return data;
  }
}
