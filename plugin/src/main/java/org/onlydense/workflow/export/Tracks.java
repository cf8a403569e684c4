package org.onlydense.workflow.export;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.onlydense.io.ArrayLabels;
import org.onlydense.io.Bodies;
import org.onlydense.io.Connectivity;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.Particles;
import org.onlydense.workflow.text.NumberText;
import org.onlydense.workflow.text.Tables;

/**
 * The frames of a few particles.
 *
 * @param ids of each particle
 * @param fields the names of the arrays that the run or the model has
 */
public record Tracks(long[] ids, List<String> fields, List<Stage> stages) {
  /** All values are held at once, and take about ten times their size as text. */
  private static final long MOST_VALUES = 10_000_000;

  /**
   * The particles at one time.
   *
   * @param frame their fields, and then arrays of ours
   * @param breaks those whose path does not lead here: they were absent before, or have wrapped
   *     round a periodic box
   */
  public record Stage(double time, Frame frame, BitSet absent, BitSet breaks, boolean predicted) {}

  /** Returns the number that the files give each particle, or else its place from 0. */
  public static long[] ids(Particles particles) {
    DataArray stated = particles.constant(particles.labels().id()).orElse(null);
    long[] keys = particles.ids();
    // Where each body numbers its particles anew, its own number is in the high bits.
    return IntStream.range(0, particles.body().size())
        .mapToLong(
            i ->
                stated != null
                    ? stated.getLong(i)
                    : keys == null ? i : keys[i] < 0 ? keys[i] : keys[i] & ((1L << 40) - 1))
        .toArray();
  }

  /** Follows the particles in some rows, a frame at a time. */
  public static Tracks of(Playback playback, int[] rows, double[] times, Progress progress) {
    long width = 6 + playback.fields().stream().mapToLong(Field::components).sum();
    if (width * rows.length * times.length > MOST_VALUES) {
      throw new DataException(
          "%d particles at %d times are too many to track; choose fewer, or fewer --times"
              .formatted(rows.length, times.length));
    }
    Particles particles = playback.particles();
    List<String> names = playback.fields().stream().map(Field::name).toList();
    boolean uncertain =
        playback instanceof ModelPlayback model
            && model.isPredicted(times[times.length - 1])
            && model.hasUncertainty();
    List<Stage> stages = new ArrayList<>();
    double[] wraps = new double[3 * rows.length];
    for (double time : times) {
      Playback.State state = playback.at(time);
      Frame all = playback.values(state).build().select(rows);
      List<DataArray> arrays =
          new ArrayList<>(names.stream().map(name -> all.pointArray(name).orElseThrow()).toList());
      if (uncertain) {
        arrays.add(
            ours(
                names,
                state.extras().stream()
                    .filter(array -> array.name().equals("uncertainty"))
                    .findFirst()
                    .map(array -> array.select(rows))
                    .orElse(DataArray.of("uncertainty", 1, new float[rows.length]))));
      }
      if (particles.bodies().names().size() > 1) {
        arrays.add(
            ours(names, DataArray.of(Bodies.ARRAY, 1, particles.bodies().labels()).select(rows)));
      }
      var frame = Frame.of(all.points(), arrays, List.of()).withLabels(all.labels());
      BitSet breaks = wrapped(playback, rows, frame, wraps);
      breaks.or(stages.isEmpty() ? breaks : stages.get(stages.size() - 1).absent);
      stages.add(
          new Stage(time, frame, Vectors.select(state.absent(), rows), breaks, state.predicted()));
      progress.update("Tracking", (double) stages.size() / times.length);
    }
    long[] ids = ids(particles);
    return new Tracks(IntStream.of(rows).mapToLong(row -> ids[row]).toArray(), names, stages);
  }

  /**
   * Returns the particles that have crossed a periodic box since {@code wraps}, position less
   * displacement, was last set.
   */
  private static BitSet wrapped(Playback playback, int[] rows, Frame frame, double[] wraps) {
    double[] periods = playback.particles().normalization().box().periods();
    var crossed = new BitSet();
    Fields.of(playback.fields())
        .displacement()
        .ifPresent(
            f -> {
              for (int i = 0; i < 3 * rows.length; i++) {
                double now = frame.points().getDouble(i) - frame.pointArrays().get(f).getDouble(i);
                if (periods[i % 3] > 0 && Math.abs(now - wraps[i]) > periods[i % 3] / 2) {
                  crossed.set(i / 3);
                }
                wraps[i] = now;
              }
            });
    return crossed;
  }

  private static DataArray ours(List<String> taken, DataArray array) {
    return array.named(free(taken, array.name()));
  }

  private static String free(List<String> taken, String name) {
    return taken.contains(name) ? free(taken, name + "_") : name;
  }

  /**
   * Returns a polyline for each unbroken stretch of each path, with the id, the time and the fields
   * at its points.
   */
  public Frame paths() {
    IntStream.Builder places = IntStream.builder();
    IntStream.Builder starts = IntStream.builder();
    int count = 0;
    for (int p = 0; p < ids.length; p++) {
      for (int j = 0; j < stages.size(); j++) {
        if (!stages.get(j).absent.get(p)) {
          if (j == 0 || stages.get(j).breaks.get(p)) {
            starts.add(count);
          }
          places.add(j * ids.length + p);
          count++;
        }
      }
    }
    int[] order = places.build().toArray();
    int[] ends = starts.add(count).build().skip(1).toArray();
    Frame first = stages.get(0).frame;
    List<DataArray> arrays = new ArrayList<>();
    arrays.add(
        DataArray.of("id", 1, IntStream.of(order).mapToLong(at -> ids[at % ids.length]).toArray()));
    arrays.add(
        DataArray.of(
            "time",
            1,
            IntStream.of(order).mapToDouble(at -> stages.get(at / ids.length).time).toArray()));
    List<String> taken = new ArrayList<>(List.of("id", "time", "x", "y", "z", "predicted"));
    for (DataArray array : first.pointArrays()) {
      arrays.add(ours(taken, joined(frame -> frame.pointArray(array.name()).orElseThrow(), order)));
      taken.add(arrays.get(arrays.size() - 1).name());
    }
    arrays.add(
        DataArray.of(
            "predicted",
            1,
            IntStream.of(order)
                .map(at -> stages.get(at / ids.length).predicted ? 1 : 0)
                .toArray()));
    // A stretch of one point is a vertex, and any other a polyline.
    return Frame.of(joined(Frame::points, order), arrays, List.of())
        .withLabels(new ArrayLabels(null, first.labels().components()))
        .withCells(
            new Connectivity(ends, IntStream.range(0, count).toArray())
                .typed((cell, size) -> size == 1 ? 1 : 4));
  }

  private DataArray joined(Function<Frame, DataArray> array, int[] order) {
    DataArray first = array.apply(stages.get(0).frame);
    var bytes = new ByteArrayOutputStream();
    stages.forEach(stage -> bytes.writeBytes(array.apply(stage.frame).toBytes()));
    return DataArray.ofBytes(first.name(), first.type(), first.components(), bytes.toByteArray())
        .select(order);
  }

  /** Returns the points of {@link #paths} as a table, with a column for each component. */
  public String csv() {
    Frame paths = paths();
    List<DataArray> arrays = new ArrayList<>(paths.pointArrays());
    arrays.add(2, paths.points());
    List<String> header = new ArrayList<>(List.of("id", "time", "x", "y", "z"));
    arrays.stream().skip(3).forEach(array -> header.addAll(columns(array, paths.labels())));
    var text = new StringBuilder(Tables.csv(List.of(header)));
    for (int i = 0; i < paths.size(); i++) {
      for (DataArray array : arrays) {
        for (int at = i * array.components(); at < (i + 1) * array.components(); at++) {
          text.append(cell(array, at)).append(',');
        }
      }
      text.setCharAt(text.length() - 1, '\n');
    }
    return text.toString();
  }

  private static List<String> columns(DataArray array, ArrayLabels labels) {
    List<String> given = labels.of(array);
    int width = array.components();
    return IntStream.range(0, width)
        .mapToObj(
            c ->
                array.name()
                    + (width == 1
                        ? ""
                        : "."
                            + (c < given.size() && !given.get(c).isEmpty()
                                ? given.get(c)
                                : width == 3 ? "xyz".substring(c, c + 1) : c)))
        .toList();
  }

  /** A single-precision value gets the few digits that tell it apart. */
  private static String cell(DataArray array, int at) {
    return array.type().isInteger()
        ? Long.toString(array.getLong(at))
        : NumberText.exact(
            array.storage() instanceof float[] single
                ? Double.parseDouble(Float.toString(single[at]))
                : array.getDouble(at));
  }
}
