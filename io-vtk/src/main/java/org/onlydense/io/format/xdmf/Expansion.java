package org.onlydense.io.format.xdmf;

import java.nio.file.Path;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Limits;

/** Bounds what an XDMF file and those that it includes may grow to, whatever the heap. */
final class Expansion {
  /** Elements, beyond one for each byte of the files. */
  private static final int ELEMENTS = 1_000_000;

  /** Characters, beyond one for each byte of the files. */
  static final int CHARACTERS = 10_000_000;

  /** Uses of entities in a file, and elements that they make, beyond one for each byte. */
  static final int ENTITIES = 100_000;

  private static final int BYTES_PER_ELEMENT = 400;

  private final Path file;
  private long bytes;
  private long characters;
  private long elements;
  private long visits;

  Expansion(Path file) {
    this.file = file;
  }

  void addFile(long size) {
    bytes += size;
  }

  void addText(Path source, long length) {
    characters += length;
    if (characters > bytes + CHARACTERS) {
      throw ofEntities(source);
    }
  }

  void addElement(Path source) {
    if (++elements > bytes + ENTITIES) {
      throw ofEntities(source);
    }
    Limits.memory(source, "its XML", elements * BYTES_PER_ELEMENT);
  }

  /** Counts the elements that paths pass over or bring in. */
  void addVisits(int count) {
    visits += count;
    check(visits);
  }

  /** Checks a number of elements in which each counts as often as it is used. */
  void check(long count) {
    if (count > bytes + ELEMENTS) {
      throw new InputException(
          file,
          "its repeated includes and references expand to over %d elements; the limit is %d and one for each byte of XML"
              .formatted(bytes + ELEMENTS, ELEMENTS));
    }
  }

  static InputException ofEntities(Path source) {
    return new InputException(
        source,
        "its entities expand too far; the limits are %d uses, as many elements and %d characters, beyond one for each byte of XML"
            .formatted(ENTITIES, CHARACTERS));
  }
}
