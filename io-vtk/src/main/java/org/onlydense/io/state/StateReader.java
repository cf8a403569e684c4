package org.onlydense.io.state;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleState;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Limits;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.series.Series;
import org.onlydense.io.storage.Storage;

/** Reads frames into the fixed particle order. Immutable, so any number of threads may share it. */
public final class StateReader {
  /** Below this many particles, handing an array to another thread costs more than reading it. */
  static final int PARALLEL_FROM = 20_000;

  private final Roster roster;
  private final ArrayRoles roles;
  private final ImageCounts images;
  private final Map<String, Integer> widths;
  private final int size;
  private final float[] floatReference;
  private final int[] extendedAxes;

  public StateReader(FrameData first, Roster roster, ArrayRoles roles) {
    this.roster = roster;
    this.roles = roles;
    images = ImageCounts.NONE;
    size = roster.matching().size();
    widths = new HashMap<>();
    first.arrays().forEach((name, array) -> widths.put(name, array.components()));
    floatReference =
        roster.single() && roles.displacement() == null
            ? DataArray.of("", 3, roster.reference()).toFloats()
            : new float[0];
    extendedAxes = extendedAxes(roster.reference());
  }

  private StateReader(StateReader other, ArrayRoles roles, ImageCounts images) {
    this.roles = roles;
    this.images = images;
    roster = other.roster;
    widths = other.widths;
    size = other.size;
    floatReference = other.floatReference;
    extendedAxes = other.extendedAxes;
  }

  public StateReader with(ArrayRoles others) {
    return new StateReader(this, others, images);
  }

  /** Returns a reader that undoes the crossings of a periodic box. */
  public StateReader with(ImageCounts crossings) {
    return new StateReader(this, roles, crossings);
  }

  /** Returns the axes along which points differ. */
  static int[] extendedAxes(double[] points) {
    return IntStream.range(0, 3)
        .filter(
            axis ->
                IntStream.range(0, points.length / 3)
                    .anyMatch(i -> Math.abs(points[3 * i + axis] - points[axis]) > 0))
        .toArray();
  }

  /**
   * Returns the axes of a vector's components: fewer than three lie in the points' line or plane.
   */
  static int[] columns(int[] extendedAxes, int components) {
    if (extendedAxes.length == components) {
      return extendedAxes;
    }
    return components == 2 && Arrays.equals(extendedAxes, new int[] {2})
        ? new int[] {0, 2}
        : IntStream.range(0, components).toArray();
  }

  /** Returns the axes of so many components of a vector. */
  public int[] axes(int components) {
    return columns(extendedAxes, components);
  }

  public Roster roster() {
    return roster;
  }

  public Matching matching() {
    return roster.matching();
  }

  public ArrayRoles roles() {
    return roles;
  }

  public int size() {
    return size;
  }

  public double[] reference() {
    return roster.reference();
  }

  public RowMap order(FrameData frame) {
    return order(frame, new int[0], false);
  }

  /** See {@link Matching#order(FrameData, int[], boolean)}. */
  public RowMap order(FrameData frame, int[] spare, boolean checked) {
    if (frame.size() == 0) {
      throw new InputException(frame.file(), "has no particles, although earlier frames do");
    }
    return matching().order(frame, spare, checked);
  }

  /** Reads a frame's displacement, and its velocity if it has one. Values may be NaN. */
  public ParticleState motion(Series series, int frame) {
    return series.read(frame, data -> read(frame, data, order(data), roles.velocityIn(data)));
  }

  /** Reads a frame's displacement and the named fields. Values may be NaN. */
  public ParticleState read(Series series, int frame, Collection<String> fields) {
    return series.read(frame, data -> read(frame, data, order(data), fields));
  }

  /** Returns the state, whose values may still be NaN. */
  public ParticleState read(int frame, FrameData data, RowMap order, Collection<String> fields) {
    return read(frame, data, order, fields, Map.of(), List.of());
  }

  /**
   * Reads into spare arrays. Their old values are either replaced or, where a particle is absent,
   * masked.
   */
  public ParticleState read(
      int frame,
      FrameData data,
      RowMap order,
      Collection<String> fields,
      Map<String, double[]> offsets,
      List<float[]> spare) {
    IntFunction<float[]> spares = i -> i < spare.size() ? spare.get(i) : new float[0];
    List<String> names = List.copyOf(new LinkedHashSet<>(fields));
    var rows = new Rows(data, order, new int[] {0, size});
    IntStream tasks = IntStream.rangeClosed(0, names.size());
    List<float[]> arrays =
        (size >= PARALLEL_FROM ? tasks.parallel() : tasks)
            .mapToObj(
                i ->
                    i == 0
                        ? rows.displacement(spares.apply(0))
                        : rows.field(
                            names.get(i - 1), offsets.get(names.get(i - 1)), spares.apply(i)))
            .toList();
    images.unwrap(frame, arrays.get(0));
    Map<String, float[]> byName = new LinkedHashMap<>();
    IntStream.range(0, names.size()).forEach(i -> byName.put(names.get(i), arrays.get(i + 1)));
    var state = new ParticleState(arrays.get(0), byName, new BitSet());
    mask(state, roles.absent(data, order));
    return state;
  }

  /** Returns the state of a frame before any particle has appeared. */
  public ParticleState empty(FrameData first, Collection<String> fields) {
    Map<String, float[]> byName = new LinkedHashMap<>();
    fields.forEach(
        name ->
            byName.put(
                name,
                new float
                    [size
                        * (name.equals(roles.velocityName())
                            ? 3
                            : first.array(name).components())]));
    var absent = new BitSet();
    absent.set(0, size);
    return new ParticleState(new float[3 * size], byName, absent);
  }

  /** Makes particles absent, with values of 0. */
  public static void mask(ParticleState state, BitSet particles) {
    int size = state.displacement().length / 3;
    state.absent().or(particles);
    Stream.concat(Stream.of(state.displacement()), state.fields().values().stream())
        .forEach(
            values -> {
              int width = values.length / size;
              for (int i = particles.nextSetBit(0); i >= 0; ) {
                int end = particles.nextClearBit(i);
                Arrays.fill(values, width * i, width * end, 0);
                i = particles.nextSetBit(end);
              }
            });
  }

  /**
   * Returns a reader of parts of a frame that lists every particle in their order, unless its
   * arrays must be read from their start. It gives the displacement, if asked, and then the fields.
   */
  public Optional<BiConsumer<int[], List<float[]>>> parts(
      FrameData frame, boolean motion, List<String> fields, Map<String, double[]> offsets) {
    Stream<LazyArray> arrays =
        Stream.concat(
            Stream.of(
                    roles.displacement() == null
                        ? frame.points()
                        : array(frame, roles.displacement()))
                .filter(array -> motion),
            fields.stream()
                .flatMap(
                    name ->
                        (name.equals(roles.velocityName()) ? roles.velocity() : List.of(name))
                            .stream())
                .map(name -> array(frame, name)));
    if (images.hasCrossings() || !arrays.allMatch(LazyArray::isSeekable)) {
      return Optional.empty();
    }
    var order = new RowMap(null, new BitSet());
    int lead = motion ? 1 : 0;
    return Optional.of(
        (ranges, into) -> {
          var rows = new Rows(frame, order, ranges);
          if (motion) {
            rows.displacement(into.get(0));
          }
          for (int f = 0; f < fields.size(); f++) {
            rows.field(fields.get(f), offsets.get(fields.get(f)), into.get(lead + f));
          }
        });
  }

  /** Reads all the particles of a frame or, if they are in order, some ranges of them. */
  private final class Rows {
    private final FrameData frame;
    private final RowMap order;
    private final int[] ranges;
    private final int count;

    Rows(FrameData frame, RowMap order, int[] ranges) {
      this.frame = frame;
      this.order = order;
      this.ranges = ranges;
      count = LazyArray.size(ranges);
    }

    private LazyArray of(LazyArray whole) {
      return count == size ? whole : whole.window(ranges);
    }

    private float[] room(float[] spare, int width) {
      return spare.length == count * width ? spare : new float[count * width];
    }

    float[] displacement(float[] spare) {
      String array = roles.displacement();
      if (array != null) {
        return vector(List.of(array), spare);
      }
      float[] result = room(spare, 3);
      if (floatReference.length > 0 && frame.points().type() == ValueType.FLOAT32) {
        Scatter.differences(
            result,
            of(frame.points()),
            count == size
                ? floatReference
                : Storage.ranges(floatReference, 3, ranges, new float[3 * count]),
            order);
      } else {
        Scatter.differences(
            result,
            of(frame.points()),
            count == size
                ? reference()
                : Storage.ranges(reference(), 3, ranges, new double[3 * count]),
            order);
      }
      return result;
    }

    float[] field(String name, double @Nullable [] offset, float[] spare) {
      if (name.equals(roles.velocityName())) {
        return vector(roles.velocity(), spare);
      }
      LazyArray array = of(array(frame, name));
      int width = array.components();
      Limits.tuples(frame.file(), name, size, width, Long.MAX_VALUE);
      float[] result = room(spare, width);
      if (offset == null) {
        Scatter.into(result, width, IntStream.range(0, width).toArray(), array, order);
      } else {
        Scatter.less(result, array, offset, order);
      }
      return result;
    }

    private float[] sum(List<String> names, float[] spare) {
      float[] sum = vector(names.subList(0, 1), spare);
      float[] rest = vector(names.subList(1, names.size()), new float[0]);
      for (int i = 0; i < sum.length; i++) {
        sum[i] += rest[i];
      }
      return sum;
    }

    private float[] vector(List<String> names, float[] spare) {
      List<LazyArray> arrays = names.stream().map(name -> of(array(frame, name))).toList();
      if (arrays.size() > 1 && arrays.get(0).components() > 1) {
        return sum(names, spare);
      }
      int[] axes = columns(extendedAxes, arrays.size() * arrays.get(0).components());
      float[] result = room(spare, 3);
      if (axes.length < 3) {
        Arrays.fill(result, 0);
      }
      for (int i = 0; i < arrays.size(); i++) {
        Scatter.into(
            result, 3, arrays.size() == 1 ? axes : new int[] {axes[i]}, arrays.get(i), order);
      }
      return result;
    }
  }

  public LazyArray array(FrameData frame, String name) {
    LazyArray array = frame.array(name);
    int expected = widths.getOrDefault(name, array.components());
    if (array.components() != expected) {
      throw new InputException(
          frame.file(),
          "array '%s' has %d components here and %d in the first frame"
              .formatted(name, array.components(), expected));
    }
    return array;
  }
}
