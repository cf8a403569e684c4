package org.onlydense.workflow;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.OwnFiles;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.Written;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.follow.EarlierForecast;
import org.onlydense.workflow.follow.Journal;
import org.onlydense.workflow.follow.Origin;
import org.onlydense.workflow.follow.StoppingRule;
import org.onlydense.workflow.follow.Timeline;
import org.onlydense.workflow.output.Outputs;

/** The model of a growing run, and the earlier ones whose forecasts are being scored. */
final class FollowedModels {
  /** No more forecasts are scored at once. */
  private static final int SCORED = 3;

  private final FollowRequest request;
  private final List<Origin> origins;
  private final Outputs outputs;
  private final Job job;
  private final String input;
  private final ReadOptions reading;
  private final Path earlier;
  private final Map<String, EarlierForecast> loaded = new HashMap<>();

  FollowedModels(FollowRequest request, List<Origin> origins, Outputs outputs, Job job) {
    this.request = request;
    this.origins = origins;
    this.outputs = outputs;
    this.job = job;
    input = request.fit.inputs.get(0);
    reading = request.fit.reading;
    earlier = request.fit.file.resolveSibling("earlier");
  }

  /** Returns the last frame that the saved model has seen, or -1 if it is gone or void. */
  int newest() throws IOException {
    int count = origins.isEmpty() ? 0 : origins.get(origins.size() - 1).frames();
    return Files.exists(copy(count))
            && Files.exists(request.fit.file)
            && Files.mismatch(copy(count), request.fit.file) < 0
        ? count - 1
        : -1;
  }

  /** Makes the model one of the frames up to this, unless it is. */
  void fit(Timeline run, int last) throws IOException {
    if (newest() == last) {
      return;
    }
    Model model;
    try {
      model = new FitJob(request.fit.reading(run.select(reading, 0, last)), step()).run().model();
    } finally {
      request.fit.reading(reading);
    }
    if (model.runs().get(0).history().size() <= last) {
      throw new InputException(input, "has gone unstable; fit it to see where");
    }
    if (!request.settled && !model.looksForImpacts()) {
      throw new InputException(
          input,
          "has over 3 million particles, so no impact is looked for and --within cannot be judged");
    }
    outputs.document(copy(last + 1)).write(Files.readAllBytes(request.fit.file));
    origins.removeIf(origin -> origin.frames() > last);
    // Each stage keeps its first forecast only, or frequent fits would leave none long enough to
    // test.
    int end = origins.size() - 1;
    if (end > 0
        && run.stage(origins.get(end).frames() - 1)
            == run.stage(origins.get(end - 1).frames() - 1)) {
      origins.remove(end);
    }
    String version = Journal.version(run.frames().subList(0, last + 1));
    Double contact = null;
    if (!request.settled && !run.hasEnded()) {
      var forecast = new EarlierForecast(model);
      loaded.put(version, forecast);
      contact = forecast.contact(request.until).orElse(null);
    }
    origins.add(new Origin(last + 1, run.time(last), version, contact, new ArrayList<>()));
    tidy();
  }

  private void tidy() throws IOException {
    List<Origin> kept = origins.subList(Math.max(0, origins.size() - SCORED), origins.size());
    loaded.keySet().retainAll(kept.stream().map(Origin::version).toList());
    try (Stream<Path> files = Files.list(earlier)) {
      for (Path file : files.toList()) {
        if (file.toString().endsWith("-frames.odm")
            && OwnFiles.has(file)
            && kept.stream().noneMatch(origin -> file.equals(copy(origin.frames())))) {
          outputs.document(file).delete();
        }
      }
    }
  }

  private Path copy(int frames) {
    return earlier.resolve(frames + "-frames.odm");
  }

  /** Scores the forecasts on the frames that have arrived, which are opened once for all. */
  void score(Timeline run) {
    int last = run.last();
    List<Origin> due =
        StoppingRule.relevant(origins, run.time(last), request.until).stream()
            .filter(
                origin -> origin.scored() < run.time(last) && Files.exists(copy(origin.frames())))
            .toList();
    if (due.isEmpty()) {
      return;
    }
    double since = due.stream().mapToDouble(Origin::scored).min().orElseThrow();
    int first = (int) run.frames().stream().filter(frame -> frame.time() < since).count();
    try (ParticleRun later =
        new Job(Progress.SILENT, List.of())
            .open(input, run.select(reading, first, last), forecast(due.get(0)).model())) {
      for (Origin origin : due) {
        int[] wanted =
            IntStream.rangeClosed(first + 1, last)
                .filter(
                    j ->
                        run.time(j) > origin.scored()
                            && (j == last || run.looks(j) > run.looks(j - 1)))
                .toArray();
        double[] misses =
            forecast(origin)
                .misses(
                    later,
                    IntStream.of(wanted)
                        .map(j -> Vectors.floorIndex(later.times(), run.time(j)))
                        .toArray());
        later.watch().requireUnchanged();
        for (int at = 0; at < wanted.length; at++) {
          Written.Entry frame = run.frames().get(wanted[at]);
          origin.misses().add(new Origin.Miss(frame.time(), frame.version(), misses[at]));
        }
      }
    }
  }

  private EarlierForecast forecast(Origin origin) {
    return loaded.computeIfAbsent(
        origin.version(), key -> new EarlierForecast(Model.read(copy(origin.frames()))));
  }

  /**
   * Returns a job for one step. Its warnings hold for the frames so far only, so those of the last
   * model are given instead.
   */
  Job step() {
    return new Job(
        new Progress() {
          @Override
          public void update(String stage, double fraction) {
            job.update(stage, fraction);
          }

          @Override
          public void note(String message) {
            job.note(message);
          }

          @Override
          public void warn(String message) {}
        },
        request.fit.inputs);
  }
}
