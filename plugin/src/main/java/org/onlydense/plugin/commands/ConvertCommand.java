package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.cli.Options;
import org.onlydense.io.Bodies;
import org.onlydense.io.Frame;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.export.Exporter;
import org.onlydense.plugin.files.InputOptions;
import org.onlydense.plugin.files.ParticleSample;
import org.onlydense.plugin.model.RunAdapter;

/**
 * {@code onlydense convert}: rewrites a run as one tidy series, with values and types unchanged.
 */
public final class ConvertCommand implements Command {
  private static final int FILE_OVERHEAD = 4096;

  @Override
  public Help help() {
    return new Help(
        "convert",
        "INPUT --out DIR",
        "Rewrite a run as one series, in another format or thinned.",
        "convert \"results/part_*.vtk\" --out small --frames ::10 --sample 50000 --compress zlib");
  }

  @Override
  public Options options() {
    var options =
        new Options()
            .addOption(Arguments.option("out", "DIR", "the folder for run.pvd and its frames"));
    OutputOptions.addTo(options)
        .addOption(
            Arguments.option("fields", "A,B", "keep only these arrays and the id (default: all)"))
        .addOption(
            Arguments.option("sample", "N", "keep N random particles, the same in every frame"))
        .addOption(Arguments.option("seed", "N", "the seed of that sample (default 0)"));
    return InputOptions.addTo(options);
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    String input = arguments.operands("INPUT").get(0);
    Path out = arguments.requiredPath("out");
    WriteOptions format = OutputOptions.parse(arguments);
    Optional<Integer> sampleSize = arguments.integer("sample", 1);
    int seed = arguments.integer("seed", 0).orElse(0);
    try (ParticleRun run = InputOptions.examine(arguments, input)) {
      Set<String> told = new HashSet<>();
      Consumer<String> notes =
          note -> {
            if (told.add(note)) {
              console.note("note: " + note);
            }
          };
      run.notes().forEach(notes);
      run.problems().stream()
          .limit(1)
          .forEach(problem -> notes.accept("a fit would refuse this run: " + problem.getMessage()));
      Predicate<String> wanted = wanted(run, arguments.list("fields"));
      Optional<ParticleSample> sample =
          sampleSize.map(size -> new ParticleSample(firstKeys(run), size, seed));
      IntFunction<Frame> frames =
          index -> {
            Frame frame = run.raw(index, wanted, notes);
            if (index == run.frames() - 1) {
              run.watch().requireUnchanged();
            }
            return sample.map(chosen -> frame.select(chosen.rows(run.keys(index)))).orElse(frame);
          };
      Path series;
      try (SeriesWriter writer =
          OutputOptions.outputs(arguments)
              .converted(out, format, run, InputOptions.parse(arguments))) {
        series =
            new Exporter(writer, console)
                .write("Converting", run.times(), frames, frame -> bytes(frame, format));
      }
      console
          .out()
          .println(
              "Wrote " + run.frames() + (run.frames() == 1 ? " frame: " : " frames: ") + series);
    }
    return 0;
  }

  /** Errs low for compressed files, so that a series which fits is not refused. */
  private static long bytes(Frame frame, WriteOptions format) {
    long values = Exporter.valueBytes(frame);
    boolean oneFile = format.format() == WriteOptions.Format.VTKHDF;
    long cells = oneFile || frame.gridDimensions() != null ? 0 : 8L * frame.size();
    return (oneFile ? 0 : FILE_OVERHEAD)
        + (format.compression() == WriteOptions.Compression.NONE ? values + cells : values / 8);
  }

  private static long[] firstKeys(ParticleRun run) {
    return IntStream.range(0, run.frames())
        .mapToObj(run::keys)
        .filter(keys -> keys.length > 0)
        .findFirst()
        .orElseThrow();
  }

  private static Predicate<String> wanted(ParticleRun run, List<String> fields) {
    if (fields.isEmpty() || RunAdapter.wantsAll(fields, run.arrayNames())) {
      return name -> true;
    }
    Set<String> known = new LinkedHashSet<>(run.arrayNames());
    Set<String> kept = new HashSet<>(fields);
    if (kept.remove(run.velocityName())) {
      kept.addAll(run.velocityArrays());
    }
    for (String name : kept) {
      if (!known.contains(name)) {
        throw new InputException(
            run.source(),
            "has no array '"
                + name
                + "'; it has "
                + (known.isEmpty() ? "none" : String.join(", ", known)));
      }
    }
    // Without these the particles could not be followed in the output.
    kept.addAll(run.idArrays());
    known.stream().filter(name -> name.matches(Bodies.ARRAY + "_*")).forEach(kept::add);
    Stream.of(run.displacementName(), "origProc", "vtkGhostType", "ix", "iy", "iz")
        .filter(Objects::nonNull)
        .forEach(kept::add);
    return kept::contains;
  }
}
