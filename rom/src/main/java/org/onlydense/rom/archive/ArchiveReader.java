package org.onlydense.rom.archive;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.onlydense.rom.data.DataException;

/** Reads what {@link ArchiveWriter} wrote, checking every size and checksum. */
public final class ArchiveReader {
  private static final int MANIFEST_LIMIT = 64 << 20;

  private ArchiveReader() {}

  /**
   * Reads an archive whole.
   *
   * @param check sees the manifest before any array is read, and may refuse it
   * @throws DataException with the cause, but not the file's name
   */
  public static Section read(Path file, Consumer<Section> check) {
    try (var zip = new ZipFile(file.toFile())) {
      JsonNode manifest = Section.JSON.readTree(bytes(zip, "manifest.json", MANIFEST_LIMIT));
      Section.require(manifest.isObject(), "manifest");
      var root = new Section((ObjectNode) manifest, new ArrayList<>());
      check.accept(root);
      long total = 0;
      for (Section entry : root.list("arrays")) {
        total += Math.max(0, size(entry));
      }
      if (total > Runtime.getRuntime().maxMemory() / 2) {
        throw new DataException(
            "its arrays claim " + (total >> 20) + " MB, more than half of the Java heap");
      }
      for (Section entry : root.list("arrays")) {
        String name = "arrays/" + root.arrays.size() + ".bin";
        byte[] bytes = bytes(zip, name, size(entry));
        Section.require(bytes.length == size(entry), name);
        root.arrays.add(ArrayType.named(entry.text("type")).decode(bytes));
      }
      root.node.remove("arrays");
      return root;
    } catch (JsonProcessingException e) {
      throw new DataException("its manifest is not valid JSON", e);
    } catch (ZipException | java.io.EOFException | IllegalArgumentException e) {
      throw new DataException("it is cut off, damaged or another kind of file", e);
    } catch (IOException e) {
      throw new DataException("it cannot be read (" + e.getMessage() + ")", e);
    }
  }

  private static long size(Section entry) {
    return (long) entry.integer("length") * ArrayType.named(entry.text("type")).width;
  }

  private static byte[] bytes(ZipFile zip, String name, long limit) throws IOException {
    ZipEntry entry = zip.getEntry(name);
    if (entry == null
        || entry.getSize() < 0
        || entry.getSize() > Math.min(limit, Integer.MAX_VALUE - 8)) {
      throw new DataException("its " + name + " is missing or too large");
    }
    try (InputStream stream = zip.getInputStream(entry)) {
      byte[] bytes = stream.readNBytes((int) entry.getSize());
      var checksum = new CRC32();
      checksum.update(bytes);
      if (checksum.getValue() != entry.getCrc()) {
        throw new DataException("its " + name + " is damaged (wrong checksum)");
      }
      return bytes;
    }
  }
}
