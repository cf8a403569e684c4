package org.onlydense.workflow;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.workflow.export.Exporter;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.export.RequestedTimes;
import org.onlydense.workflow.measure.SimulationPlayback;
import org.onlydense.workflow.model.InputRoles;
import org.onlydense.workflow.output.Outputs;

/**
 * Frames on disk for ParaView to show, side by side. The script that shows them needs no plugin.
 *
 * @param color the array to colour by
 * @param velocity the array whose length is called the speed
 */
public record ViewScene(List<Panel> panels, String color, @Nullable String velocity) {
  /** The script, which is a resource beside this class. */
  public static final String SCRIPT = "onlydense_scene.py";

  /**
   * One view.
   *
   * @param forecast the series that takes over after the end of {@code file}
   */
  public record Panel(String title, String file, @Nullable String forecast) {}

  public static String script() throws IOException {
    return IOUtils.toString(
        Objects.requireNonNull(ViewScene.class.getResource(SCRIPT)), StandardCharsets.UTF_8);
  }

  /** Returns a Python state for the folder that the files are relative to. */
  String state() throws IOException {
    ObjectWriter json = new ObjectMapper().writer().with(JsonWriteFeature.ESCAPE_NON_ASCII);
    // JSON's text of an ASCII string is Python's too, so no name can become code.
    String literal = json.writeValueAsString(json.writeValueAsString(this));
    return script() + "\n\nshow_state(%s, globals())\n".formatted(literal);
  }

  /**
   * Prepares a solver's run. What ParaView might read otherwise than we do is copied to {@code
   * scratch}.
   *
   * @param color null for the speed, or else the first field
   * @param time null for all frames; else only the nearest is needed, or with NaN the last
   */
  public static ViewScene ofRun(
      String input,
      ReadOptions reading,
      @Nullable String color,
      @Nullable Double time,
      Path scratch,
      Progress progress)
      throws IOException {
    try (ParticleRun run = ParticleRun.open(input, reading)) {
      run.notes().forEach(progress::note);
      Set<String> known = new LinkedHashSet<>();
      Stream.ofNullable(run.velocityName()).forEach(known::add);
      Stream.of("displacement").filter(name -> run.moves()).forEach(known::add);
      known.addAll(run.fields().keySet());
      run.constants().forEach(array -> known.add(array.name()));
      String name = color != null ? color : known.stream().findFirst().orElse("");
      if (!known.contains(name)) {
        throw new InputException(
            input, "--color takes one of %s, not '%s'".formatted(String.join(", ", known), name));
      }
      double[] times = run.times();
      if (time != null) {
        times =
            time.isNaN()
                ? new double[] {times[times.length - 1]}
                : RequestedTimes.frames(new double[] {time}, times, progress);
      }
      Path index = Path.of(input);
      if (time != null || !isPlain(run, reading, name)) {
        Playback frames =
            SimulationPlayback.of(
                run, run.fields().keySet().stream().filter(name::equals).toList());
        try (SeriesWriter writer =
            new Outputs(List.of(input), false).predicted(scratch, WriteOptions.defaults())) {
          index = write(writer, frames, times, name::equals, progress);
        }
      }
      return new ViewScene(
          List.of(new Panel("Simulation", index.toAbsolutePath().toString(), null)),
          name,
          run.velocityName());
    }
  }

  /**
   * Tells whether a run is a .pvd of one file for each frame, which holds just what is to be shown.
   */
  private static boolean isPlain(ParticleRun run, ReadOptions reading, String color) {
    return run.source().endsWith(".pvd")
        && reading.equals(ReadOptions.defaults())
        && run.files().size() == run.frames() + 1
        && run.files().stream()
            .allMatch(file -> file.toString().matches("(?s).*\\.(pvd|vt[pusri])"))
        && run.erosionName() == null
        && run.displacementName() == null
        && run.arrayNames().contains(color);
  }

  /** Writes frames with only some of their arrays, and {@code alive}. */
  static Path write(
      SeriesWriter writer,
      Playback frames,
      double[] times,
      Predicate<String> wanted,
      Progress progress)
      throws IOException {
    int predicted = frames.isForecast() ? 1 : 0;
    IntFunction<Frame> slim =
        j -> {
          Frame whole = frames.frame(frames.at(times[j])).note("predicted", predicted).build();
          List<DataArray> arrays =
              whole.pointArrays().stream()
                  .filter(array -> wanted.test(array.name()) || array.name().matches("alive_*"))
                  .toList();
          Frame frame = Frame.of(whole.points(), arrays, whole.fieldArrays());
          int[] grid = whole.gridDimensions();
          return grid == null ? frame : frame.withGrid(grid);
        };
    return new Exporter(writer, progress)
        .write("Copying frames to show", times, slim, Exporter::valueBytes);
  }

  /** Returns the scene of a fit's series, which lie in folders beside its state. */
  static ViewScene ofFit(Model model, Path original, Path reconstructed, Path forecast) {
    // Before 5.12, ParaView plays VTKHDF only through the index beside it.
    Function<Path, String> relative =
        index ->
            index.getName(index.getNameCount() - 2)
                + "/"
                + String.valueOf(index.getFileName()).replace(".vtkhdf", ".xdmf2");
    String velocity = InputRoles.of(model).velocity();
    List<String> names = model.fields().stream().map(Field::name).toList();
    return new ViewScene(
        List.of(
            new Panel("Simulation", relative.apply(original), null),
            new Panel("Model", relative.apply(reconstructed), relative.apply(forecast))),
        velocity != null && names.contains(velocity) ? velocity : names.get(0),
        velocity);
  }
}
