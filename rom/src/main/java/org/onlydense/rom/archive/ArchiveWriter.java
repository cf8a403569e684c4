package org.onlydense.rom.archive;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes a section as a ZIP file of {@code manifest.json} and {@code arrays/N.bin}. */
public final class ArchiveWriter {
  private static final int TRIAL_BYTES = 1 << 16;

  private ArchiveWriter() {}

  /** Replaces the file in one step: a reader sees the old archive or the new one, whole. */
  public static void write(Section root, Path file) throws IOException {
    AtomicFile.write(
        file,
        stream -> {
          try (var zip = new TunedZip(stream)) {
            ObjectNode manifest = root.node.deepCopy();
            ArrayNode table = manifest.putArray("arrays");
            for (Object array : root.arrays) {
              table
                  .addObject()
                  .put("type", ArrayType.of(array).label())
                  .put("length", java.lang.reflect.Array.getLength(array));
            }
            zip.add("manifest.json", Section.JSON.writeValueAsBytes(manifest));
            for (int i = 0; i < root.arrays.size(); i++) {
              Object array = root.arrays.get(i);
              zip.add("arrays/" + i + ".bin", ArrayType.of(array).encode(array));
            }
          }
        });
  }

  /** Quantized noise packs best, and far faster, without Deflate's search for repeats. */
  private static final class TunedZip extends ZipOutputStream {
    TunedZip(OutputStream stream) {
      super(stream);
      buf = new byte[TRIAL_BYTES];
    }

    void add(String name, byte[] bytes) throws IOException {
      double coded = trial(bytes, Deflater.HUFFMAN_ONLY);
      double matched = trial(bytes, Deflater.DEFAULT_STRATEGY);
      setLevel(Math.min(coded, matched) > 0.9 ? Deflater.NO_COMPRESSION : 3);
      def.setStrategy(coded < matched ? Deflater.HUFFMAN_ONLY : Deflater.DEFAULT_STRATEGY);
      var entry = new ZipEntry(name);
      entry.setTimeLocal(java.time.LocalDateTime.of(2000, 1, 1, 0, 0));
      putNextEntry(entry);
      write(bytes);
      closeEntry();
    }

    /** Returns the packed size of eight spread samples over their own size. */
    private static double trial(byte[] bytes, int strategy) {
      var sample = new ByteArrayOutputStream();
      int piece = Math.min(bytes.length, TRIAL_BYTES) / 8;
      for (int j = 0; j < 8; j++) {
        sample.write(bytes, j * (bytes.length / 8), piece);
      }
      var deflater = new Deflater(3, true);
      deflater.setStrategy(strategy);
      deflater.setInput(sample.toByteArray());
      deflater.finish();
      byte[] sink = new byte[TRIAL_BYTES];
      while (!deflater.finished()) {
        deflater.deflate(sink);
      }
      double ratio = deflater.getBytesWritten() / (8.0 * piece + 1);
      deflater.end();
      return ratio;
    }
  }
}
