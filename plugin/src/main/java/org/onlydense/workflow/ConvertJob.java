package org.onlydense.workflow;

import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.Bodies;
import org.onlydense.io.Frame;
import org.onlydense.io.InputException;
import org.onlydense.io.NotGiven;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.workflow.export.Exporter;
import org.onlydense.workflow.export.ParticleSample;
import org.onlydense.workflow.model.RunAdapter;
import org.onlydense.workflow.output.Outputs;

/** Rewrites a run as one tidy series, with its values unchanged. */
record ConvertJob(ConvertRequest request, Job job) {
  private static final int FILE_OVERHEAD = 4096;

  FramesResult run() throws IOException {
    ReadOptions reading = Job.checked(request.reading, request.fields);
    try (ParticleRun run = ParticleRun.examine(request.input, reading)) {
      run.notes().forEach(job::note);
      run.problems().stream()
          .limit(1)
          .forEach(problem -> job.note("a fit would refuse this run: " + problem.getMessage()));
      Predicate<String> wanted = wanted(run, request.fields);
      if (request.format.format() == WriteOptions.Format.VTKHDF) {
        run.labels().components().keySet().stream()
            .filter(wanted)
            .forEach(
                name ->
                    job.note(
                        "VTKHDF holds no names of components, so those of '"
                            + name
                            + "' are left out; another --format keeps them"));
      }
      Optional<ParticleSample> sample =
          Optional.ofNullable(request.sample)
              .map(size -> new ParticleSample(firstKeys(run), size, request.seed));
      Set<NotGiven> lacks = NotGiven.of(run);
      IntFunction<Frame> frames =
          index -> {
            Frame frame = NotGiven.mark(run.raw(index, wanted, job::note), lacks);
            if (index == run.frames() - 1) {
              run.watch().requireUnchanged();
            }
            return sample.map(chosen -> frame.select(chosen.rows(run.keys(index)))).orElse(frame);
          };
      try (SeriesWriter writer =
          new Outputs(List.of(request.input), request.overwrite)
              .converted(request.folder, request.format, run, reading)) {
        return FramesResult.of(
            new Exporter(writer, job)
                .write("Converting", run.times(), frames, frame -> bytes(frame, request.format)),
            run.frames(),
            job);
      }
    }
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
