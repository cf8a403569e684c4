package org.onlydense.io.arrays;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.names.ArrayNames;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.state.ArrayRoles;
import org.onlydense.io.state.RowMap;
import org.onlydense.io.state.Scatter;
import org.onlydense.io.state.StateReader;
import org.onlydense.io.storage.Storage;

/** Sorts the first frame's arrays into those that stay as they are and those that change. */
public final class ConstantArrays {
  private final Map<String, DataArray> ids = new LinkedHashMap<>();
  private final Map<String, DataArray> unchanged = new LinkedHashMap<>();
  private final Map<String, DataArray> starts = new HashMap<>();
  private final Set<String> zeros = new HashSet<>();
  private final Set<String> met = new HashSet<>();
  private final int size;
  private final boolean keepsZeros;

  /**
   * Starts from the assumption that every array but the excluded ones is constant.
   *
   * @param checkAll whether every frame will be compared, which can show an array to stay zero
   * @param watched the arrays whose first values are kept, also if they change
   */
  public ConstantArrays(
      FrameData first,
      StateReader reader,
      boolean oneFrame,
      boolean checkAll,
      List<String> watched) {
    Limits.memory(
        first.file(),
        "its first frame",
        2
            * first.arrays().values().stream()
                .mapToLong(array -> array.bytes() / first.size() * reader.size())
                .sum());
    met.addAll(first.arrays().keySet());
    size = reader.size();
    keepsZeros = checkAll && !oneFrame;
    RowMap order = reader.order(first);
    ArrayRoles roles = reader.roles();
    Function<LazyArray, DataArray> load =
        array -> {
          DataArray values = Scatter.ordered(array, order, reader.size());
          // A reader may keep the array that it hands out, and the values of later births go into
          // ours.
          return reader.roster().births().length == 0
              ? values
              : values.select(IntStream.range(0, reader.size()).toArray());
        };
    reader.matching().idArrays().forEach(name -> ids.put(name, load.apply(first.array(name))));
    for (LazyArray array : first.arrays().values()) {
      String name = array.name();
      if (!ids.containsKey(name)
          && !roles.velocity().contains(name)
          && !name.equals(roles.displacement())
          && !name.equals("displacement")) {
        DataArray values = load.apply(array);
        // Damage and contact forces are zero until something happens, maybe between two probes.
        boolean unproven =
            oneFrame
                ? !array.type().isInteger()
                : IntStream.range(0, values.length()).allMatch(i -> values.getDouble(i) == 0);
        if (watched.contains(name)) {
          starts.put(name, values);
        }
        if (!unproven || isLabel(name)) {
          unchanged.put(name, values);
        } else if (keepsZeros) {
          unchanged.put(name, values);
          zeros.add(name);
        }
      }
    }
  }

  private static boolean isLabel(String name) {
    return Stream.of(
            ArrayNames.ID, ArrayNames.MASS, ArrayNames.BODY, ArrayNames.MATERIAL, ArrayNames.KIND)
        .anyMatch(usual -> usual.contains(ArrayNames.plain(name)));
  }

  /** Keeps only labels such as masses and materials, for a run whose frames cannot be compared. */
  public synchronized void keepLabelsOnly() {
    unchanged.keySet().removeIf(name -> !isLabel(name));
  }

  /** Takes an array that the first frame lacks to be zeros, until a comparison shows otherwise. */
  public synchronized void meet(FrameData frame) {
    for (LazyArray array : frame.arrays().values()) {
      if (keepsZeros && met.add(array.name()) && !array.name().equals("displacement")) {
        Limits.array(
            frame.file(), array.name(), (long) size * array.components() * array.type().bytes());
        unchanged.put(
            array.name(), DataArray.zeros(array.name(), array.type(), array.components(), size));
      }
    }
  }

  /** Takes the values of the particles in some rows, which are seen for the first time. */
  public synchronized void enrol(FrameData frame, RowMap order, int[] rows) {
    for (DataArray known :
        rows.length == 0
            ? List.<DataArray>of()
            : Stream.concat(list().stream(), starts.values().stream()).distinct().toList()) {
      LazyArray array = frame.arrays().get(known.name());
      if (array == null || array.components() != known.components()) {
        unchanged.remove(known.name());
        continue;
      }
      DataArray values = array.load();
      int width = known.components();
      for (int row : rows) {
        for (int c = 0; c < width; c++) {
          copy(values, row * width + c, known, order.slot(row) * width + c);
        }
      }
    }
  }

  private static void copy(DataArray from, int index, DataArray to, int place) {
    if (to.type().isInteger()) {
      Storage.set(to.storage(), place, from.getLong(index));
    } else {
      Storage.setReal(to.storage(), place, from.getDouble(index));
    }
  }

  /**
   * Drops the arrays that differ in a frame, and returns their names.
   *
   * @param withLabels whether to compare masses and materials too, which do not change and change
   *     back
   */
  public List<String> compare(FrameData frame, RowMap rows, BitSet absent, boolean withLabels) {
    return compared(withLabels)
        .filter(array -> differs(array, frame.arrays().get(array.name()), 0, rows, absent))
        .map(DataArray::name)
        .filter(this::drop)
        .toList();
  }

  private synchronized Stream<DataArray> compared(boolean withLabels) {
    return List.copyOf(unchanged.values()).stream()
        .filter(array -> withLabels || !isLabel(array.name()));
  }

  /** Returns the arrays that {@link #holdIn} reads. */
  public Stream<LazyArray> watched(FrameData frame) {
    return Stream.concat(
        ids.keySet().stream().map(frame::array),
        compared(false).flatMap(known -> Stream.ofNullable(frame.arrays().get(known.name()))));
  }

  /** Tells whether some rows have the ids and the constants of the particles of those numbers. */
  public boolean holdIn(FrameData frame, int from, int to) {
    var rows = new RowMap(null, new BitSet());
    return Stream.concat(ids.values().stream(), compared(false))
        .noneMatch(
            known -> {
              LazyArray array = frame.arrays().get(known.name());
              return array != null
                  && differs(known, array.window(new int[] {from, to}), from, rows, rows.missing());
            });
  }

  private synchronized boolean drop(String name) {
    return unchanged.remove(name) != null;
  }

  /** An array that later frames leave out was written once because it does not change. */
  private static boolean differs(
      DataArray known, @Nullable LazyArray array, int start, RowMap rows, BitSet absent) {
    if (array == null || array.components() != known.components()) {
      return array != null;
    }
    boolean[] differs = {false};
    array.forEachChunk(
        (chunk, first, count) ->
            differs[0] = differs[0] || differs(known, chunk, start + first, count, rows, absent));
    return differs[0];
  }

  private static boolean differs(
      DataArray known, DataArray chunk, int first, int count, RowMap rows, BitSet absent) {
    int width = known.components();
    if (rows.slots() == null
        && known.type() == chunk.type()
        && Storage.startsWith(chunk.storage(), known.storage(), first * width, count * width)) {
      return false;
    }
    boolean exact = known.type().isInteger() && chunk.type().isInteger();
    for (int i = 0; i < count; i++) {
      int slot = rows.slot(first + i);
      for (int c = 0; c < width; c++) {
        boolean same =
            exact
                ? chunk.getLong(i * width + c) == known.getLong(slot * width + c)
                : Double.compare(chunk.getDouble(i * width + c), known.getDouble(slot * width + c))
                    == 0;
        if (!same && !absent.get(slot)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Tells whether an array starts as zeros, and so is a result even if it stays that way. */
  public boolean startsAtZero(String name) {
    return zeros.contains(name);
  }

  /** Returns the id arrays, if any, and then the constant arrays. */
  public synchronized List<DataArray> list() {
    return Stream.concat(ids.values().stream(), unchanged.values().stream()).toList();
  }

  /** Returns a watched array as each particle first has it. */
  public synchronized Optional<DataArray> atStart(String name) {
    return Optional.ofNullable(starts.get(name));
  }
}
