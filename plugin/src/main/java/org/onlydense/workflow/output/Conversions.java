package org.onlydense.workflow.output;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.onlydense.io.Bodies;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.FrameRange;
import org.onlydense.io.InputException;
import org.onlydense.io.NotGiven;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;

/** Tells whether a series can be converted again from a run, by comparing their values. */
final class Conversions {
  /** The writer makes these itself. */
  private static final Set<String> ADDED = Set.of("TimeValue", Bodies.LEGEND, NotGiven.ARRAY);

  private Conversions() {}

  /** Reads both once. The run may have moved or grown, and the series may be thinned. */
  static boolean isOf(Path index, ParticleRun source, ReadOptions options) {
    try (ParticleRun series = ParticleRun.examine(index.toString(), ReadOptions.defaults())) {
      if (holds(source, series)) {
        return true;
      }
      if (options.frames().equals(FrameRange.ALL)) {
        return false;
      }
      try (ParticleRun whole =
          ParticleRun.examine(source.source(), options.withFrames(FrameRange.ALL))) {
        return holds(whole, series);
      }
    } catch (InputException cannotBeCompared) {
      return false;
    }
  }

  private static boolean holds(ParticleRun source, ParticleRun series) {
    int next = 0;
    for (int j = 0; j < series.frames(); j++) {
      Frame part = series.raw(j);
      do {
        if (source.frames() - next < series.frames() - j) {
          return false;
        }
      } while (!holds(source.raw(next++), part));
    }
    return true;
  }

  private static boolean holds(Frame whole, Frame part) {
    List<DataArray> fields =
        part.fieldArrays().stream().filter(array -> !ADDED.contains(array.name())).toList();
    List<DataArray> wanted =
        Stream.concat(Stream.of(part.points()), part.pointArrays().stream()).toList();
    List<DataArray> found =
        Stream.concat(
                Stream.of(whole.points()),
                part.pointArrays().stream()
                    .flatMap(array -> twin(array, whole.pointArrays()).stream()))
            .toList();
    if (found.size() < wanted.size()
        || !fields.stream().allMatch(field -> isAmong(field, whole.fieldArrays()))) {
      return false;
    }
    // A sample keeps the order of the rows.
    int kept = 0;
    for (int row = 0; kept < part.size() && whole.size() - row >= part.size() - kept; row++) {
      kept += isSame(found, row, wanted, kept) ? 1 : 0;
    }
    return kept == part.size();
  }

  private static boolean isAmong(DataArray field, List<DataArray> others) {
    return twin(field, others)
        .filter(other -> Arrays.equals(other.toDoubles(), field.toDoubles()))
        .isPresent();
  }

  /** VTKHDF has no slashes in its names. */
  private static Optional<DataArray> twin(DataArray array, List<DataArray> others) {
    return others.stream()
        .filter(other -> other.name().replace('/', '_').equals(array.name().replace('/', '_')))
        .filter(other -> other.components() == array.components())
        .findFirst();
  }

  private static boolean isSame(
      List<DataArray> ones, int row, List<DataArray> others, int otherRow) {
    for (int a = 0; a < ones.size(); a++) {
      int width = ones.get(a).components();
      for (int c = 0; c < width; c++) {
        if (Double.compare(
                ones.get(a).getDouble(row * width + c),
                others.get(a).getDouble(otherRow * width + c))
            != 0) {
          return false;
        }
      }
    }
    return true;
  }
}
