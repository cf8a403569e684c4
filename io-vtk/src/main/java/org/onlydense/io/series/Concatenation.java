package org.onlydense.io.series;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Values;

/** Streams the same array of several pieces, one after the other. */
final class Concatenation implements Values {
  private final Iterator<LazyArray> parts;
  private @Nullable Values current;
  private int left;

  private Concatenation(List<LazyArray> parts) {
    this.parts = parts.iterator();
  }

  static LazyArray of(Path file, List<LazyArray> parts) {
    LazyArray first = parts.get(0);
    if (parts.size() == 1) {
      return first;
    }
    if (parts.stream().anyMatch(part -> part.components() != first.components())) {
      throw new InputException(
          file, "the parts of this frame disagree on the components of '" + first.name() + "'");
    }
    ValueType type =
        parts.stream().allMatch(part -> part.type() == first.type())
            ? first.type()
            : parts.stream().allMatch(part -> part.type().isInteger())
                ? ValueType.INT64
                : ValueType.FLOAT64;
    List<LazyArray> alike = parts.stream().map(part -> part.widened(type)).toList();
    long total = parts.stream().mapToLong(LazyArray::tuples).sum();
    int tuples = Limits.tuples(file, first.name(), total, first.components(), Long.MAX_VALUE);
    return new LazyArray(
        first.name(),
        type,
        first.components(),
        tuples,
        () -> new Concatenation(alike),
        parts.stream()
            .map(LazyArray::componentNames)
            .filter(names -> !names.isEmpty())
            .findFirst()
            .orElse(List.of()));
  }

  @Override
  public void read(Object target, int offset, int count) {
    advance(
        count,
        (values, done, piece) -> {
          values.read(target, offset + done, piece);
          return true;
        });
  }

  @Override
  public boolean skip(int count) {
    return advance(count, (values, done, piece) -> values.skip(piece));
  }

  private interface Move {
    boolean apply(Values values, int done, int count);
  }

  private boolean advance(int count, Move move) {
    for (int done = 0; done < count; ) {
      if (left == 0 || current == null) {
        close();
        LazyArray part = parts.next();
        left = part.tuples() * part.components();
        current = left == 0 ? null : part.open();
        continue;
      }
      int piece = Math.min(left, count - done);
      if (!move.apply(current, done, piece)) {
        return false;
      }
      done += piece;
      left -= piece;
    }
    return true;
  }

  @Override
  public void close() {
    if (current != null) {
      current.close();
      current = null;
    }
  }
}
