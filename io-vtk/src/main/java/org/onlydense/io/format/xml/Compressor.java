package org.onlydense.io.format.xml;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.SingleXZInputStream;
import org.tukaani.xz.XZ;
import org.tukaani.xz.XZOutputStream;

/** The block compressors of VTK's XML formats. */
public enum Compressor {
  ZLIB("vtkZLibDataCompressor") {
    @Override
    public byte[] pack(byte[] block) {
      var deflater = new Deflater(Deflater.BEST_SPEED);
      deflater.setInput(block);
      deflater.finish();
      byte[] packed = new byte[block.length + block.length / 8 + 128];
      int size = deflater.deflate(packed);
      deflater.end();
      return Arrays.copyOf(packed, size);
    }

    @Override
    public boolean unpack(byte[] packed, byte[] block) {
      var inflater = new Inflater();
      try {
        inflater.setInput(packed);
        return inflater.inflate(block) == block.length
            && inflater.inflate(new byte[1]) == 0
            && inflater.finished();
      } catch (DataFormatException e) {
        return false;
      } finally {
        inflater.end();
      }
    }
  },

  LZ4("vtkLZ4DataCompressor") {
    @Override
    public byte[] pack(byte[] block) {
      return Lz4.FASTEST.fastCompressor().compress(block);
    }

    @Override
    public boolean unpack(byte[] packed, byte[] block) {
      try {
        return Lz4.FASTEST.safeDecompressor().decompress(packed, block) == block.length;
      } catch (LZ4Exception | IndexOutOfBoundsException e) {
        return false;
      }
    }
  },

  LZMA("vtkLZMADataCompressor") {
    @Override
    public byte[] pack(byte[] block) {
      var packed = new ByteArrayOutputStream();
      try {
        var options = new LZMA2Options(1);
        options.setDictSize(Math.max(LZMA2Options.DICT_SIZE_MIN, block.length));
        try (var out =
            new XZOutputStream(packed, options, XZ.CHECK_CRC32, BasicArrayCache.getInstance())) {
          out.write(block);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return packed.toByteArray();
    }

    @Override
    public boolean unpack(byte[] packed, byte[] block) {
      var bytes = new ByteArrayInputStream(packed);
      try (var in =
          new SingleXZInputStream(bytes, LZMA_MEMORY_KIB, BasicArrayCache.getInstance())) {
        return in.readNBytes(block, 0, block.length) == block.length && in.read() < 0;
      } catch (IOException e) {
        return false;
      }
    }
  };

  /** Loaded on first use: the native library if it runs here, else Java code. */
  private static final class Lz4 {
    static final LZ4Factory FASTEST = LZ4Factory.fastestInstance();
  }

  /** Enough for the 64 MiB dictionary of the highest preset. */
  private static final int LZMA_MEMORY_KIB = 70 << 10;

  private final String vtkName;

  Compressor(String vtkName) {
    this.vtkName = vtkName;
  }

  public String vtkName() {
    return vtkName;
  }

  public abstract byte[] pack(byte[] block);

  /** Returns whether the data is sound and unpacks to exactly the length of {@code block}. */
  public abstract boolean unpack(byte[] packed, byte[] block);
}
