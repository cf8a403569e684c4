package org.onlydense.workflow.export;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.SeriesWriter;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.measure.MeasureOptions.FragmentRule;
import org.onlydense.workflow.model.ModelAtPoints;

/**
 * Writes one series, a frame at a time.
 *
 * @param strain whether a playback's frames also get the deformation gradient and the strain
 * @param rule that of their array {@code fragment}, or null to leave it out
 */
public record Exporter(
    SeriesWriter writer, boolean strain, @Nullable FragmentRule rule, Progress progress) {
  public Exporter(SeriesWriter writer, Progress progress) {
    this(writer, false, null, progress);
  }

  /** Writes every frame and returns the index; {@code what} names them in progress reports. */
  public Path write(String what, Playback playback) throws IOException {
    if (strain && !Fields.of(playback.fields()).moves()) {
      throw new DataException("--strain needs particles that move, and this model's are fixed");
    }
    StrainArrays strains = strain ? new StrainArrays(playback) : null;
    FragmentArray fragments = rule == null ? null : new FragmentArray(playback, rule);
    double[] times = playback.times();
    boolean uncertain =
        playback instanceof ModelPlayback model
            && model.isPredicted(model.end())
            && model.hasUncertainty();
    List<String> warnings =
        playback instanceof ModelPlayback model ? model.warnings(model.end()) : List.of();
    IntFunction<Frame> frames =
        j -> {
          Playback.State state = playback.at(times[j]);
          FrameBuilder frame = playback.frame(state);
          // Every frame has the same arrays, or ParaView drops a colouring where the forecast
          // starts.
          if (uncertain && !state.predicted()) {
            frame.add(
                DataArray.of("uncertainty", 1, new float[playback.particles().body().size()]));
          }
          if (!warnings.isEmpty()) {
            frame.note("Warnings", warnings);
          }
          if (strains != null) {
            strains.of(state).forEach(frame::add);
          }
          return (fragments == null ? frame : frame.add(fragments.of(state))).build();
        };
    return write("Writing " + what, times, frames, Exporter::bytes);
  }

  /** Writes mode k as time step k, counted from 1, on the reference shape. */
  public Path modes(ModelAtPoints view) throws IOException {
    var modes = new ModeFrames(view);
    double[] steps =
        IntStream.rangeClosed(1, ModeFrames.count(view.model())).asDoubleStream().toArray();
    return write("Writing modes", steps, k -> modes.mode(k).build(), Exporter::bytes);
  }

  /** Writes any frames. The {@code size} of the first, in bytes, says how much room they need. */
  public Path write(
      String stage, double[] times, IntFunction<Frame> frames, ToLongFunction<Frame> size)
      throws IOException {
    for (int j = 0; j < times.length; j++) {
      Frame frame = frames.apply(j);
      if (j == 0) {
        writer.reserve(times.length * size.applyAsLong(frame));
      }
      writer.add(times[j], frame);
      progress.update(stage, (j + 1.0) / times.length);
    }
    return writer.commit();
  }

  /** Returns the size of a frame without compression, with two integers for each vertex cell. */
  private static long bytes(Frame frame) {
    return 8L * frame.size() + valueBytes(frame);
  }

  /** Returns the size of a frame's points and point arrays. */
  public static long valueBytes(Frame frame) {
    return Stream.concat(Stream.of(frame.points()), frame.pointArrays().stream())
        .mapToLong(array -> (long) array.length() * array.type().bytes())
        .sum();
  }
}
