package org.onlydense.workflow.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.FitOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Background;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.workflow.measure.RunMeasurer;
import org.onlydense.workflow.model.FitInput;
import org.onlydense.workflow.model.Particles;

/** One run, or several of the same particles, with no parameters. */
final class RunsInput implements FitInput {
  private final RunSources sources;
  private final MeasureOptions measuring;
  private final Particles particles;
  private final Dataset dataset;

  /** A warning for each run that is cut where it blew up. */
  private final List<String> unstable = new ArrayList<>();

  /** Unless it is told to {@code screen} the runs, it takes every frame as sound. */
  RunsInput(RunSources sources, MeasureOptions measuring, boolean screen) {
    this.sources = sources;
    this.measuring = measuring;
    RunSource first = sources.get(0);
    particles = first.particles();
    if (!sources.keepAll(particles.body().size()) && sources.inputs().size() > 1) {
      throw new InputException(
          sources.inputs().get(0),
          "models this large can be joined only in a study file, with parameters");
    }
    List<Run> runs = new ArrayList<>();
    for (int r = 0; r < sources.inputs().size(); r++) {
      if (r > 0 && !sources.coincide(r, particles)) {
        throw new InputException(
            sources.inputs().get(r),
            "its %d particles do not start where the %d of %s do; runs of different shapes need a study file that gives the parameters of each"
                .formatted(
                    sources.get(r).particles().body().size(),
                    particles.body().size(),
                    sources.inputs().get(0)));
      }
      RunSource source = sources.get(r);
      runs.add(
          Run.of(
              sources.inputs().get(r),
              source.times(),
              source.frames(first.fields(), particles.normalization())));
    }
    Fields.of(first.fields()).velocity().stream()
        .filter(field -> screen)
        .forEach(field -> runs.replaceAll(run -> screened(run, field)));
    dataset = new Dataset(particles.body(), first.fields(), List.of(), runs);
  }

  private Run screened(Run run, int field) {
    Screening.Finding found = Screening.alone(run, particles.body(), field).orElse(null);
    if (found == null) {
      return run;
    }
    if (found.frames() < OpenedStudy.LEAST_FRAMES) {
      throw new InputException(
          run.name(),
          found.why() + ", which leaves too few frames; --trust-runs takes it as it is");
    }
    unstable.add(found.warning(run.name()));
    return found.sound(run);
  }

  @Override
  public Optional<String> lacks(Model earlier, FitOptions options, Progress progress) {
    return sources.lacks(earlier, dataset.fields(), options, progress);
  }

  @Override
  public void requireUnchanged() {
    sources.requireUnchanged();
  }

  private List<Path> files() {
    return IntStream.range(0, dataset.runs().size())
        .boxed()
        .flatMap(r -> sources.get(r).files().stream())
        .toList();
  }

  @Override
  public Model fit(FitOptions options, Progress progress) {
    unstable.forEach(progress::warn);
    Optional<ParticleRun> only =
        sources.get(0).simulation().filter(run -> dataset.runs().size() == 1 && unstable.isEmpty());
    try (var measured =
        new Background<>(
            held -> only.map(run -> RunMeasurer.last(run, dataset.fields(), measuring)),
            RunMeasurer.fitsBeside(particles.body().size(), measuring))) {
      Model model =
          Model.fit(
              dataset,
              options.measured(run -> measured.join(RunMeasurer.STAGE, Progress.SILENT)),
              progress);
      sources.attachAll(model, particles, files());
      Attachments.of(model).put("unstable", unstable.isEmpty() ? null : true);
      return model;
    }
  }

  @Override
  public Run first(Model model) {
    return dataset.runs().get(0);
  }

  @Override
  public void close() {
    sources.close();
  }
}
