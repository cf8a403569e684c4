package org.onlydense.workflow.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.FitOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.Background;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.ShapedRun;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.workflow.measure.QuantityFit;
import org.onlydense.workflow.measure.RunMeasurer;
import org.onlydense.workflow.measure.SymmetryCheck;
import org.onlydense.workflow.measure.WallVerdict;
import org.onlydense.workflow.model.FitInput;
import org.onlydense.workflow.model.Particles;

/** A study with parameters, as the input of a fit. */
record StudyInput(OpenedStudy opened, MeasureOptions measuring) implements FitInput {

  @Override
  public Optional<String> lacks(Model earlier, FitOptions options, Progress progress) {
    return opened.sources.lacks(earlier, opened.fields, options, progress);
  }

  @Override
  public void requireUnchanged() {
    opened.sources.requireUnchanged();
  }

  @Override
  public Model fit(FitOptions options, Progress progress) {
    StudyFile study = opened.study();
    opened.findings.forEach(
        (run, finding) -> options.cutShort(run, finding.warning(study.inputs().get(run))));
    var measurer = new StudyMeasurer(opened, measuring);
    int[] numbers = opened.first.bodies().numbers();
    boolean beside =
        opened.runs.stream().allMatch(run -> RunMeasurer.fitsBeside(run.particles(), measuring));
    List<RunReadings> readings = new ArrayList<>();
    try (var early = new Background<>(held -> measurer.read(numbers, false, false, held), beside)) {
      options.measured(
          run -> {
            // The run that gives the common shape names the bodies, and may have other materials.
            int[] common = run == 0 ? numbers : numbers(run);
            if (Arrays.equals(common, numbers)) {
              readings.addAll(early.join(RunMeasurer.STAGE, progress));
            } else {
              early.close();
              readings.addAll(measurer.read(common, false, false, progress));
            }
            return Optional.of(measurer.joined(readings));
          });
      Model model = fitRuns(options, progress);
      Attachments.of(model).put("studyFormat", study.format());
      study.named().attachTo(model);
      study.labels().attachTo(model);
      study.levels().ifPresent(levels -> levels.attachTo(model));
      opened.failures().attachTo(model);
      Study.of(model)
          .flatMap(Study::quantities)
          .ifPresent(
              quantities -> {
                SymmetryCheck.attachTo(model, quantities.walls());
                QuantityFit.attachTo(model, quantities);
                WallVerdict.attachDoubts(
                    model, readings.stream().map(RunReadings::doubts).toList());
              });
      return model;
    }
  }

  private int[] numbers(int run) {
    Body body = opened.body(run);
    return opened
        .bodies
        .name(
            DesignParticles.select(
                opened.sources.get(run).particles(),
                IntStream.range(0, body.size()).toArray(),
                body))
        .bodies()
        .numbers();
  }

  private List<Path> files() {
    return opened.sources.files();
  }

  private Model fitRuns(FitOptions options, Progress progress) {
    Model model;
    if (opened.sameParticles) {
      model =
          Study.fit(
              new Dataset(
                  opened.first.body(),
                  opened.fields,
                  opened.study().parameters(),
                  opened.runs.stream().map(ShapedRun::run).toList()),
              options,
              progress);
      opened.sources.attachAll(model, opened.first, files());
    } else {
      model =
          Study.fit(
              opened.fields,
              opened.study().parameters(),
              opened.bodies.names(),
              opened.runs,
              options,
              progress);
      Study fitted = Study.of(model).orElseThrow();
      Particles whole = opened.sources.get(fitted.commonRun()).particles();
      opened.sources.attach(
          model,
          fitted.commonRun(),
          opened.bodies.name(
              DesignParticles.select(whole, fitted.commonPoints(), model.body())
                  .with(opened.first.normalization())),
          files());
      opened.sources.get(fitted.commonRun()).losses(model).attachTo(model);
    }
    return model;
  }

  @Override
  public Run first(Model model) {
    ShapedRun run = opened.runs.get(0);
    if (opened.sameParticles) {
      return run.run();
    }
    Run whole =
        Study.of(model)
            .orElseThrow()
            .predict(opened.study().designs().get(0), run.body().get())
            .toCommon(run.run());
    // The study may have kept only some of the frames.
    double[] kept = model.runs().get(0).history().times();
    return new Run(
        whole.name(),
        kept,
        whole.parameters(),
        j -> whole.frames().apply(Vectors.floorIndex(whole.times(), kept[j])));
  }

  @Override
  public void close() {
    opened.close();
  }
}
