package org.onlydense.plugin.export;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.SeriesWriter;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.model.View;
import org.onlydense.rom.FitReport;
import org.onlydense.rom.basis.Deformation;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.snapshots.SnapshotMatrix;

/** Writes a model's frames as one series, a frame at a time. */
public final class Exporter {
  /** The largest warp of a mode, as a share of the body's diagonal. */
  private static final double MODE_SIZE = 0.1;

  private final View view;
  private final SeriesWriter writer;
  private final Progress progress;
  private final @Nullable Deformation deformation;

  /** With {@code strain}, frames also get the deformation gradient and the strain. */
  public Exporter(View view, SeriesWriter writer, boolean strain, Progress progress) {
    if (strain && !view.moves()) {
      throw new UsageException("--strain needs particles that move, and this model's are fixed");
    }
    this.view = view;
    this.writer = writer;
    this.progress = progress;
    this.deformation = strain ? Deformation.of(view.model().body(), view.decoder().points()) : null;
  }

  /** Writes a history at times inside it, with the particles absent at each, or null for none. */
  public Path reconstruction(
      History history, double[] times, @Nullable DoubleFunction<BitSet> absent) throws IOException {
    return write(
        "Writing reconstruction",
        times,
        j -> {
          double[][] coefficients = history.at(times[j]);
          FrameBuilder frame =
              frame(coefficients, view.decoder().decode(coefficients)).note("predicted", 0);
          return absent == null ? frame : frame.alive(absent.apply(times[j]));
        });
  }

  /**
   * Writes some frames of a run, projected onto the basis, with each particle's error.
   *
   * @param coefficients gives them for a frame's index and its values
   */
  public Path projection(
      Run run, int[] frames, BiFunction<Integer, Snapshot, double[][]> coefficients)
      throws IOException {
    boolean erodes = !run.frames().apply(run.times().length - 1).absent().isEmpty();
    return write(
        "Writing reconstruction",
        Arrays.stream(frames).mapToDouble(j -> run.times()[j]).toArray(),
        j -> {
          Snapshot truth = run.frames().apply(frames[j]);
          double[][] found = coefficients.apply(frames[j], truth);
          List<float[]> values = view.decoder().decode(found);
          FrameBuilder frame = frame(found, values).errors(values, truth).note("predicted", 0);
          return erodes || !truth.absent().isEmpty() ? frame.alive(truth.absent()) : frame;
        });
  }

  /** Writes a forecast. The whole rollout comes first, so one that diverges writes nothing. */
  public Path forecast(Forecast forecast, double[] times, BitSet absent) throws IOException {
    List<Forecast.Prediction> predictions = forecast.at(times);
    return write(
        "Writing forecast",
        times,
        j -> {
          Forecast.Prediction prediction = predictions.get(j);
          List<float[]> values =
              IntStream.range(0, view.model().fields().size())
                  .mapToObj(f -> forecast.values(prediction, f))
                  .toList();
          FrameBuilder frame = frame(prediction.coefficients(), values).note("predicted", 1);
          if (forecast.hasUncertainty()) {
            frame.add(DataArray.of("uncertainty", 1, forecast.uncertainty(times[j])));
          }
          return absent.isEmpty() ? frame : frame.alive(absent);
        });
  }

  /** Returns the drift of a forecast up to a time, if the model has a velocity. */
  public Optional<Drift> drift(Forecast forecast, double until, BitSet absent) {
    List<Field> fields = view.model().fields();
    if (fields.size() < 2 || fields.get(1).role() != Field.Role.VELOCITY) {
      return Optional.empty();
    }
    List<Forecast.Prediction> ends = forecast.at(forecast.past().end(), until);
    return Drift.of(
        view.particles(), forecast.values(ends.get(0), 1), forecast.values(ends.get(1), 1), absent);
  }

  /** Writes mode k as time step k, counted from 1, on the reference shape. */
  public Path modes() throws IOException {
    List<FitReport.FieldReport> reports = view.model().report().fields();
    int count = reports.stream().mapToInt(FitReport.FieldReport::modes).max().orElseThrow();
    return write(
        "Writing modes", IntStream.rangeClosed(1, count).asDoubleStream().toArray(), this::mode);
  }

  private FrameBuilder mode(int k) {
    var frame = new FrameBuilder(view);
    for (int[] group : SnapshotMatrix.groups(view.model().fields())) {
      int f = group[0];
      ModeMatrix modes = view.decoder().modes(f);
      boolean exists = k < modes.modes();
      float[] mode = exists ? modes.column(k) : new float[modes.rows()];
      String prefix = f == 0 ? "" : view.model().fields().get(f).name() + "_";
      frame.add(DataArray.of(prefix + "mode", modes.components(), mode));
      frame.note(
          prefix + "energy", exists ? view.model().report().fields().get(f).energies()[k] : 0);
      if (f == 0 && view.moves()) {
        frame.add(DataArray.of("displacement", 3, visible(mode)));
      }
    }
    return frame;
  }

  /** Scales a mode so that Warp By Vector shows it with a factor of 1. */
  private float[] visible(float[] mode) {
    double[] box = view.model().body().bounds();
    double diagonal =
        Math.sqrt(Vectors.squaredDistance(Arrays.copyOf(box, 3), Arrays.copyOfRange(box, 3, 6)));
    double largest = Arrays.stream(Vectors.toDoubles(Vectors.lengths(mode, 3))).max().orElseThrow();
    return largest > 0 ? Vectors.times(MODE_SIZE * diagonal / largest, mode) : mode;
  }

  private FrameBuilder frame(double[][] coefficients, List<float[]> values) {
    FrameBuilder frame = new FrameBuilder(view).fields(values);
    if (deformation != null) {
      float[] gradient =
          deformation.gradient(
              view.isFitted()
                  ? values.get(0)
                  : view.model().decoder().modes(0).decode(coefficients[0]));
      frame
          .add(DataArray.of("deformation_gradient", 9, gradient))
          .add(DataArray.of("strain", 9, Deformation.strain(gradient)));
    }
    return frame;
  }

  private Path write(String stage, double[] times, IntFunction<FrameBuilder> frames)
      throws IOException {
    for (int j = 0; j < times.length; j++) {
      Frame frame = frames.apply(j).build();
      if (j == 0) {
        writer.reserve(times.length * bytes(frame));
      }
      writer.add(times[j], frame);
      progress.update(stage, (j + 1.0) / times.length);
    }
    return writer.commit();
  }

  /** Returns the size of a frame without compression, with two integers for each vertex cell. */
  private static long bytes(Frame frame) {
    return 8L * frame.size()
        + Stream.concat(Stream.of(frame.points()), frame.pointArrays().stream())
            .mapToLong(array -> (long) array.length() * array.type().bytes())
            .sum();
  }
}
