package org.onlydense.io.format;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ValueType;

/**
 * An array whose shape is known and whose values are decoded each time they are asked for.
 *
 * @param componentNames one for each component, or none
 */
public record LazyArray(
    String name,
    ValueType type,
    int components,
    int tuples,
    Supplier<Values> opener,
    List<String> componentNames) {
  private static final int CHUNK_VALUES = 1 << 15;

  /** The points of a piece that has none. */
  public static final LazyArray NO_POINTS = of(DataArray.of("Points", 3, new float[0]));

  /** Receives an array piece by piece. */
  public interface ChunkConsumer {
    /** The first {@code count} tuples of the reused {@code chunk} are those from {@code first}. */
    void accept(DataArray chunk, int first, int count);
  }

  public LazyArray(
      String name, ValueType type, int components, int tuples, Supplier<Values> opener) {
    this(name, type, components, tuples, opener, List.of());
  }

  public static LazyArray of(DataArray array) {
    return of(array.name(), array.type(), array.components(), array.tuples(), () -> array);
  }

  /** Describes an array that can only be had whole. */
  public static LazyArray of(
      String name, ValueType type, int components, int tuples, Supplier<DataArray> loader) {
    return new LazyArray(name, type, components, tuples, () -> new Loaded(loader.get()));
  }

  /** Returns zeros of this array's name, type and width. */
  public LazyArray zeros(int count) {
    return of(name, type, components, count, () -> DataArray.zeros(name, type, components, count));
  }

  private static final class Loaded implements Values {
    private final DataArray array;
    private int next;

    Loaded(DataArray array) {
      this.array = array;
    }

    @Override
    public void read(Object target, int offset, int count) {
      System.arraycopy(array.storage(), next, target, offset, count);
      next += count;
    }
  }

  public Values open() {
    return opener.get();
  }

  public long bytes() {
    return (long) tuples * components * type.bytes();
  }

  public DataArray load() {
    if (tuples == 0) {
      return DataArray.zeros(name, type, components, 0);
    }
    try (Values values = open()) {
      if (values instanceof Loaded loaded) {
        return loaded.array.named(name);
      }
      DataArray array = DataArray.zeros(name, type, components, tuples);
      values.read(array.storage(), 0, array.length());
      return array;
    }
  }

  /** Decodes the array in pieces that fit the processor's cache. */
  public void forEachChunk(ChunkConsumer consumer) {
    if (tuples == 0) {
      return;
    }
    try (Values values = open()) {
      if (values instanceof Loaded loaded) {
        consumer.accept(loaded.array, 0, tuples);
        return;
      }
      int size = Math.min(tuples, CHUNK_VALUES / components);
      DataArray chunk = DataArray.zeros(name, type, components, size);
      for (int first = 0; first < tuples; first += size) {
        int count = Math.min(size, tuples - first);
        values.read(chunk.storage(), 0, count * components);
        consumer.accept(chunk, first, count);
      }
    }
  }

  /** Tells whether any tuples can be read without those before them. */
  public boolean isSeekable() {
    try (Values values = open()) {
      return values.skip(tuples * components);
    }
  }

  /**
   * Returns some tuples of an array that {@link #isSeekable}.
   *
   * @param ranges the start and the end of each range, ascending
   */
  public LazyArray window(int[] ranges) {
    return new LazyArray(
        name, type, components, size(ranges), () -> new RangeValues(open(), ranges, components));
  }

  /** Returns the number of tuples in the ranges of a {@link #window}. */
  public static int size(int[] ranges) {
    int size = 0;
    for (int r = 0; r < ranges.length; r += 2) {
      size += ranges[r + 1] - ranges[r];
    }
    return size;
  }

  public LazyArray named(String newName) {
    return new LazyArray(newName, type, components, tuples, opener, componentNames);
  }

  /** Names the components, unless all the names are empty. */
  public LazyArray withComponentNames(List<String> names) {
    return names.size() != components || names.stream().allMatch(String::isEmpty)
        ? this
        : new LazyArray(name, type, components, tuples, opener, names);
  }

  /** Returns the given tuples; a negative row gives zeros. */
  public LazyArray select(int[] rows) {
    return of(name, type, components, rows.length, () -> load().select(rows))
        .withComponentNames(componentNames);
  }

  /** Returns the array in a type that holds all its values: itself, Int64 or Float64. */
  public LazyArray widened(ValueType wider) {
    if (wider == type) {
      return this;
    }
    Supplier<DataArray> loader =
        () -> {
          DataArray array = load();
          return wider.isInteger()
              ? DataArray.of(
                  name,
                  components,
                  IntStream.range(0, array.length()).mapToLong(array::getLong).toArray())
              : DataArray.of(name, components, array.toDoubles());
        };
    return of(name, wider, components, tuples, loader).withComponentNames(componentNames);
  }

  /** Returns three coordinates per point as real numbers, with zeros for missing ones. */
  public LazyArray asPoints(Object file) {
    if (components > 3) {
      throw new InputException(file, "its points have " + components + " coordinates");
    }
    LazyArray real = (type.isInteger() ? widened(ValueType.FLOAT64) : this).named("Points");
    if (components == 3) {
      return real;
    }
    Supplier<DataArray> loader =
        () -> {
          DataArray narrow = real.load();
          DataArray wide = DataArray.zeros("Points", real.type, 3, tuples);
          for (int i = 0; i < tuples; i++) {
            System.arraycopy(narrow.storage(), i * components, wide.storage(), 3 * i, components);
          }
          return wide;
        };
    return of("Points", real.type, 3, tuples, loader);
  }
}
