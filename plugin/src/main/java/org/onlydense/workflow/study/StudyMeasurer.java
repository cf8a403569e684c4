package org.onlydense.workflow.study;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.Background;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.ShapedRun;
import org.onlydense.rom.measure.MeasureOptions;
import org.onlydense.rom.measure.MeasuredRuns;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.quantity.StudyQuantities;
import org.onlydense.workflow.measure.Measurement;
import org.onlydense.workflow.measure.Measurer;
import org.onlydense.workflow.measure.Questions;
import org.onlydense.workflow.measure.RunMeasurer;
import org.onlydense.workflow.measure.SimulationPlayback;
import org.onlydense.workflow.measure.StudyFacts;
import org.onlydense.workflow.measure.SymmetryCheck;
import org.onlydense.workflow.model.Levels;

/** Measures the runs of a study: for its model to keep, or for a question that needs no model. */
record StudyMeasurer(OpenedStudy opened, MeasureOptions options) {

  /**
   * Measures every run.
   *
   * @param numbers has the N of {@code bodyN} for each of the study's labels
   * @param ends whether the first and the last frame are enough
   * @param together whether small runs may take all processors
   */
  List<RunReadings> read(int[] numbers, boolean ends, boolean together, Progress progress) {
    List<String> inputs = opened.study().inputs();
    int largest = opened.runs.stream().mapToInt(ShapedRun::particles).max().orElseThrow();
    int lanes = together ? RunMeasurer.lanes(largest, options) : 1;
    List<RunReadings> all = new ArrayList<>();
    Deque<Background<RunReadings>> started = new ArrayDeque<>();
    try {
      while (all.size() < inputs.size()) {
        while (started.size() < lanes && all.size() + started.size() < inputs.size()) {
          int run = all.size() + started.size();
          started.add(new Background<>(held -> read(run, numbers, ends), lanes > 1));
        }
        RunReadings found = started.element().join(RunMeasurer.STAGE, Progress.SILENT);
        started.remove().close();
        String input = inputs.get(all.size());
        all.add(found);
        found.notes().forEach(progress::note);
        found.warnings().forEach(warning -> progress.warn(input + ": " + warning));
        progress.update(RunMeasurer.STAGE, (double) all.size() / inputs.size());
      }
    } finally {
      started.forEach(Background::close);
    }
    Set<String> known =
        all.get(0).quantities().parsed().owners(Quantity.Kind.BODY).stream()
            .map(Object::toString)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    for (String body : opened.study().labels().bodies().keySet()) {
      if (!known.contains(body)) {
        throw new InputException(
            inputs.get(0),
            "has %s, and the study gives a name to %s".formatted(String.join(", ", known), body));
      }
    }
    return all;
  }

  private RunReadings read(int run, int[] numbers, boolean ends) {
    List<String> inputs = opened.study().inputs();
    double[] frames = opened.runs.get(run).run().times();
    double[] times = ends ? new double[] {frames[0], frames[frames.length - 1]} : frames;
    Predicate<Measurer> renumber =
        measurer ->
            !opened.sameParticles
                && measurer.numberLike(
                    numbers, own -> opened.bodies.match(own, inputs.get(run), inputs.get(0)));
    RunSketch sketch = opened.sketches.get(run);
    RunSources sources = opened.sources;
    List<?> settings =
        List.of(
            opened.fields,
            options,
            times,
            opened.sameParticles || !sketch.renumbered() ? "own" : sketch.numbering());
    return sources
        .recall(run, settings, RunReadings.class)
        .orElseGet(
            () -> {
              Measurement found =
                  sources.lend(
                      run, source -> source.measure(opened.fields, options, times, renumber));
              return sources.remember(run, settings, RunReadings.of(found, sources.notes(run)));
            });
  }

  MeasuredRuns joined(List<RunReadings> all) {
    return MeasuredRuns.of(
        options,
        all.stream().map(run -> run.quantities().parsed()).toList(),
        all.stream()
            .map(RunReadings::crossings)
            .filter(Objects::nonNull)
            .map(RunReadings.Columns::parsed)
            .toList());
  }

  /** Measures the runs for questions at a time or, for null, at their ends. */
  Questions questions(@Nullable Double time, Progress progress) {
    StudyFile study = opened.study();
    var cutShort = new BitSet();
    opened.findings.forEach(
        (run, finding) -> {
          cutShort.set(run);
          progress.warn(finding.warning(study.inputs().get(run)));
        });
    List<Run> runs = opened.runs.stream().map(ShapedRun::run).toList();
    Study.requireRuns(runs, cutShort);
    if (opened.sketches.stream().anyMatch(RunSketch::renumbered)) {
      progress.note(
          "the runs number their bodies differently, and these are the numbers of "
              + study.inputs().get(0));
    }
    MeasuredRuns measured =
        joined(read(opened.first.bodies().numbers(), time == null, true, progress));
    var quantities =
        new StudyQuantities(
            measured,
            study.designs(),
            opened.fields,
            Study.start(runs.stream().map(Run::times).toList()),
            cutShort,
            null);
    var facts =
        new StudyFacts(
            study.named(),
            runs.stream()
                .map(run -> new StudyFacts.Listed(run.name(), run.times().length, false))
                .toList(),
            study.levels().orElse(new Levels(null, 3, List.of())),
            opened.failures(),
            opened.sources.get(0).roles(),
            SymmetryCheck.ofStudy(
                () -> new SimulationPlayback(opened.first, opened.fields, runs.get(0)),
                options,
                quantities.walls()),
            study.format().equals("csv"),
            study.labels());
    opened.sources.requireUnchanged();
    return new Questions(facts, quantities).at(time);
  }
}
