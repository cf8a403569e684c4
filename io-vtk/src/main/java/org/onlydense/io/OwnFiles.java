package org.onlydense.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Tells the reports, tables and pictures that OnlyDense wrote from a user's files of the same
 * names. A table has no room for a mark, so a hidden file beside each holds its size and checksum.
 * One that has been edited is the user's.
 */
public final class OwnFiles {
  private static final String SUFFIX = ".onlydense";

  private OwnFiles() {}

  /** Tells whether a file is, byte for byte, one that was {@linkplain #announce announced}. */
  public static boolean has(Path file) {
    return entry(file).isPresent();
  }

  /** Call this before writing a file. Whether that then succeeds or not, what is there is known. */
  public static void announce(Path file, byte[] content) throws IOException {
    List<String> entries = new ArrayList<>(List.of(entry(content)));
    entry(file).ifPresent(entries::add);
    Path list = list(file);
    Files.deleteIfExists(list);
    Files.write(list, entries, StandardOpenOption.CREATE_NEW);
  }

  /** Deletes a file, and then what was announced of it. */
  public static void delete(Path file) throws IOException {
    Files.deleteIfExists(file);
    Files.deleteIfExists(list(file));
  }

  /** Tells whether a file is one of these lists, or a lock, and so holds no data. */
  static boolean isBookkeeping(Path file) {
    return String.valueOf(file.getFileName()).matches("(?s)\\.(.+\\.onlydense|onlydense.*\\.lock)");
  }

  private static Path list(Path file) {
    return file.resolveSibling("." + file.getFileName() + SUFFIX);
  }

  private static String entry(byte[] content) {
    return content.length + " " + Checksums.of(content);
  }

  private static Optional<String> entry(Path file) {
    try {
      List<String> entries =
          Files.isRegularFile(list(file)) ? Files.readAllLines(list(file), ISO_8859_1) : List.of();
      return entries.stream().anyMatch(entry -> entry.startsWith(FileStamp.of(file).size() + " "))
          ? Optional.of(entry(Files.readAllBytes(file))).filter(entries::contains)
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
