package org.onlydense.io.format.d3plot;

import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.BinaryFile;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Source;

/** One file of a family, as words of four or eight bytes. Positions are in words. */
record Words(BinaryFile file, int bytes) {
  /** Follows the last state of a file, and the geometry. */
  private static final double MARK = -999999;

  private static final int BLOCK = 512;

  /** Opens a family's first file, whose control words show the precision and the byte order. */
  static Words first(Path path) {
    Source source = Source.binary(path);
    return withControl(source)
        .orElseThrow(
            () ->
                source.size() < 8L * Control.LENGTH
                    ? source.cutOff()
                    : source.error(
                        "does not start with the control words of a d3plot; it may be compressed, as by FEMZIP"));
  }

  static Optional<Words> withControl(Source source) {
    for (int bytes : new int[] {4, 8}) {
      for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
        var words = new Words(new BinaryFile(source, order), bytes);
        if (words.size() >= Control.LENGTH
            && Control.isPlausible(words.integers(0, Control.LENGTH))) {
          return Optional.of(words);
        }
      }
    }
    return Optional.empty();
  }

  Words sibling(Path path) {
    return new Words(new BinaryFile(Source.binary(path), file.order()), bytes);
  }

  Path path() {
    return file.source().path();
  }

  long size() {
    return file.source().size() / bytes;
  }

  ValueType real() {
    return bytes == 4 ? ValueType.FLOAT32 : ValueType.FLOAT64;
  }

  DataArray integers(long start, long count) {
    return file.load(bytes == 4 ? ValueType.INT32 : ValueType.INT64, start * bytes, count);
  }

  long integer(long at) {
    return integers(at, 1).getLong(0);
  }

  DataArray reals(long start, long count) {
    return file.load(real(), start * bytes, count);
  }

  LazyArray array(String name, long start, long tuples, long components) {
    return file.array(name, real(), start * bytes, tuples, components);
  }

  boolean isMark(long at) {
    return at >= 0 && at < size() && reals(at, 1).getDouble(0) == MARK;
  }

  /** Returns the length without the zeros that pad the file. */
  long filled() {
    for (long end = size(); end > 0; end -= BLOCK) {
      long start = Math.max(0, end - BLOCK);
      DataArray tail = integers(start, end - start);
      for (int i = tail.length(); i > 0; i--) {
        if (tail.getLong(i - 1) != 0) {
          return start + i;
        }
      }
    }
    return 0;
  }

  /** Returns the start of the first block that begins at or after a position. */
  static long nextBlock(long at) {
    return (at + BLOCK - 1) / BLOCK * BLOCK;
  }

  InputException damaged(String cause) {
    return file.source().error("is damaged, or a d3plot of a layout that is not read: " + cause);
  }
}
