package org.onlydense.rom.archive;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.onlydense.rom.data.DataException;

/** Reads what {@link ArchiveWriter} wrote, checking every size and checksum. */
public final class ArchiveReader {

  private ArchiveReader() {}

  /**
   * Reads an archive. If it has {@link DeferredBytes}, they are checked now, and the file stays
   * open for as long as they are in use. On Windows, where an open file cannot be replaced, it is
   * opened again for each use.
   *
   * @param check sees the manifest before any array is read, and may refuse it
   * @throws DataException with the cause, but not the file's name
   */
  public static Section read(Path file, Consumer<Section> check) {
    return read(file, check, File.separatorChar != '\\');
  }

  static Section read(Path file, Consumer<Section> check, boolean staysOpen) {
    try {
      var zip = new ZipFile(file.toFile());
      boolean needed = false;
      try {
        Section root = read(zip, check, staysOpen);
        needed = staysOpen && root.arrays.stream().anyMatch(DeferredBytes.class::isInstance);
        return root;
      } finally {
        if (!needed) {
          zip.close();
        }
      }
    } catch (JsonProcessingException e) {
      throw new DataException("its manifest is not valid JSON", e);
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      throw new DataException("it is cut off, damaged or another kind of file", e);
    } catch (IOException e) {
      throw new DataException("it cannot be read (" + e.getMessage() + ")", e);
    }
  }

  private static Section read(ZipFile zip, Consumer<Section> check, boolean staysOpen)
      throws IOException {
    ZipEntry first = zip.getEntry(Manifest.NAME);
    Section.require(first != null && first.getSize() >= 0, Manifest.NAME);
    long tree;
    try (InputStream text = zip.getInputStream(first)) {
      tree = Manifest.measure(text, Objects.requireNonNull(first).getSize());
    }
    requireHeap("its manifest needs", tree, 1);
    JsonNode manifest =
        Section.Json.MAPPER.readTree(
            (byte[]) array(zip, first.getName(), ArrayType.UINT8, (int) first.getSize(), 0));
    Section.require(manifest.isObject(), "manifest");
    var root = new Section((ObjectNode) manifest, new ArrayList<>());
    check.accept(root);
    List<Section> entries = root.list("arrays");
    // Deferred arrays are held one at a time, so only the largest of them counts.
    long total = sizes(entries, false).sum() + sizes(entries, true).max().orElse(0);
    requireHeap("its arrays claim", total, 2);
    long lists =
        entries.stream()
            .filter(entry -> entry.has("list"))
            .mapToLong(entry -> Math.max(0, entry.integer("length")))
            .sum();
    requireHeap("its manifest needs", tree + total + Manifest.listBytes(lists), 1);
    for (Section entry : entries) {
      String name = "arrays/" + root.arrays.size() + ".bin";
      int length = entry.integer("length");
      Object array =
          array(
              zip,
              name,
              ArrayType.named(entry.text("type")),
              length,
              entry.has("delta") ? entry.integer("delta") : 0);
      if (entry.has("list")) {
        Manifest.restore(manifest, entry.text("list"), array);
      }
      long checksum = zip.getEntry(name).getCrc();
      root.arrays.add(
          entry.has("deferred")
              ? new DeferredBytes(length, () -> reread(zip, staysOpen, name, length, checksum))
              : array);
    }
    root.node.remove("arrays");
    return root;
  }

  private static void requireHeap(String what, long bytes, int factor) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > heap / factor) {
      throw new DataException(
          "%s %d MB, more than %sthe Java heap of %d MB; if the size is right, raise that with -Xmx (for the command: ONLYDENSE_JAVA_OPTS=-Xmx%dm)"
              .formatted(
                  what,
                  bytes >> 20,
                  factor > 1 ? "half of " : "",
                  heap >> 20,
                  2L * factor * (bytes >> 20)));
    }
  }

  private static LongStream sizes(List<Section> entries, boolean deferred) {
    return entries.stream()
        .filter(entry -> entry.has("deferred") == deferred)
        .mapToLong(ArchiveReader::size);
  }

  private static long size(Section entry) {
    return (long) Math.max(0, entry.integer("length")) * ArrayType.named(entry.text("type")).width;
  }

  private static byte[] reread(
      ZipFile first, boolean isOpen, String name, int length, long checksum) {
    try (ZipFile again = isOpen ? null : new ZipFile(first.getName())) {
      ZipFile zip = again == null ? first : again;
      byte[] bytes = (byte[]) array(zip, name, ArrayType.UINT8, length, 0);
      Section.require(zip.getEntry(name).getCrc() == checksum, name);
      return bytes;
    } catch (IOException | DataException e) {
      throw new DataException(first.getName() + ": it has changed or gone since it was opened", e);
    }
  }

  private static Object array(ZipFile zip, String name, ArrayType type, int length, int delta)
      throws IOException {
    ZipEntry entry = zip.getEntry(name);
    Section.require(
        entry != null && length >= 0 && entry.getSize() == (long) length * type.width && delta >= 0,
        name);
    Object array = type.allocate(length);
    var checksum = new CRC32();
    try (InputStream stream = zip.getInputStream(entry)) {
      for (int from = 0; from < length; ) {
        int count = Math.min(Packing.PIECE / type.width, length - from);
        byte[] piece = new byte[count * type.width];
        if (stream.readNBytes(piece, 0, piece.length) < piece.length) {
          throw new EOFException();
        }
        checksum.update(piece);
        type.decode(Packing.restore(piece, delta), array, from);
        from += count;
      }
    }
    if (checksum.getValue() != Objects.requireNonNull(entry).getCrc()) {
      throw new DataException("its " + name + " is damaged (wrong checksum)");
    }
    return array;
  }
}
