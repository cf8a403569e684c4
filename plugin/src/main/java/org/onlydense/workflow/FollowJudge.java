package org.onlydense.workflow;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.workflow.follow.Journal;
import org.onlydense.workflow.follow.Origin;
import org.onlydense.workflow.follow.StoppingRule;
import org.onlydense.workflow.follow.Timeline;
import org.onlydense.workflow.output.Outputs;
import org.onlydense.workflow.text.NumberText;

/** Judges whether the rest of a growing run is known, and decides when it is fitted. */
final class FollowJudge {
  private static final int FEWEST_FRAMES = 6;

  /** A verdict reads the run from its start, so it is sought at every so many looks only. */
  private static final int LOOKS_A_VERDICT = 2;

  private final FollowRequest request;
  private final List<Origin> origins;
  private final FollowedModels models;
  private final Job job;
  private final String input;
  private Timeline run;
  private Timeline judged;
  private @Nullable FollowResult answer;

  FollowJudge(FollowRequest request, Journal journal, Outputs outputs, Job job) {
    this.request = request;
    origins = journal.origins();
    models = new FollowedModels(request, origins, outputs, job);
    this.job = job;
    input = request.fit.inputs.get(0);
    run = new Timeline(List.of(), request.until);
    judged = run;
  }

  boolean hasEnded() {
    return run.hasEnded();
  }

  /**
   * Judges the frames so far. With {@code fresh}, the model takes in the last of them even if no
   * fit is due.
   */
  FollowResult of(Timeline now, boolean fresh) throws IOException {
    run = now;
    if (run.last() >= 0 && request.until <= run.time(0)) {
      throw new InputException(
          input,
          "starts at %s, so it cannot end at %s"
              .formatted(NumberText.exact(run.time(0)), NumberText.exact(request.until)));
    }
    if (run.frames().size() < FEWEST_FRAMES && !run.hasEnded()) {
      return answer(false, "there are fewer than " + FEWEST_FRAMES + " frames", null);
    }
    int every = request.settled ? LOOKS_A_VERDICT : 1;
    if (answer == null
        || fresh
        || run.hasEnded()
        || !run.continues(judged)
        || run.looks(run.last()) / every > run.looks(judged.last()) / every) {
      answer = judge(run.last(), fresh);
      judged = run;
    }
    if (answer.stop()) {
      Model.read(request.fit.file).report().warnings().forEach(job::warn);
    }
    return answer(answer.stop(), answer.reason(), answer.estimate());
  }

  private FollowResult judge(int last, boolean fresh) throws IOException {
    if (origins.isEmpty() && !moves(last)) {
      MeasureRequest.refuse(
          run.hasEnded(), input + ": nothing moves in it, and follow is for particles that do");
      return answer(false, "nothing moves yet", null);
    }
    boolean behind = !request.settled && !run.hasEnded() && catchUp(last);
    int newest = models.newest();
    if (fresh || behind || newest < 0 || run.stage(last) > run.stage(newest) || run.hasEnded()) {
      models.fit(run, last);
    }
    if (request.settled) {
      return verdict(last);
    }
    return run.hasEnded() ? answer(true, "the solver has reached the end", null) : evidence(last);
  }

  private FollowResult evidence(int last) throws IOException {
    models.score(run);
    double within = Objects.requireNonNull(request.within);
    OptionalDouble found = StoppingRule.estimate(origins, run.time(last), request.until);
    if (found.isPresent() && found.getAsDouble() <= within) {
      // The forecast that is to stand for the rest may see an impact that the earlier ones did not.
      models.fit(run, last);
    }
    Double contact = origins.get(origins.size() - 1).contact();
    if (contact != null) {
      return answer(
          false,
          "the last forecast meets an impact at about time " + NumberText.brief(contact),
          null);
    }
    if (found.isEmpty()) {
      return answer(false, "no forecast has been tested for long enough", null);
    }
    double estimate = found.getAsDouble();
    return Double.isFinite(estimate)
        ? answer(
            estimate <= within,
            "by earlier forecasts, the rest is known to "
                + NumberText.rounded(estimate, 2)
                + " spacings",
            estimate)
        : answer(false, "particles are appearing, and a forecast adds none", null);
  }

  /**
   * Where the run got ahead of us, makes the forecast that would have been evidence by now, and
   * says so.
   */
  private boolean catchUp(int last) throws IOException {
    double latest = run.time(last) - StoppingRule.TESTED * (request.until - run.time(last));
    int frame =
        IntStream.range(FEWEST_FRAMES - 1, last - 2)
            .filter(
                j ->
                    run.time(j) <= latest
                        && (j == FEWEST_FRAMES - 1 || run.stage(j) > run.stage(j - 1)))
            .max()
            .orElse(-1);
    boolean missed =
        frame >= 0
            && (origins.isEmpty()
                || run.stage(frame) > run.stage(origins.get(origins.size() - 1).frames() - 1))
            && moves(frame);
    if (missed) {
      models.fit(run, frame);
    }
    return missed;
  }

  private boolean moves(int last) {
    try (ParticleRun files = ParticleRun.open(input, run.select(request.fit.reading, 0, last))) {
      return files.moves();
    }
  }

  private FollowResult verdict(int last) throws IOException {
    MeasureResult found =
        new MeasureJob(
                MeasureRequest.of(Path.of(input))
                    .reading(run.select(request.fit.reading, 0, last))
                    .fields(List.of("none"))
                    .measuring(usual -> request.fit.measuring)
                    .most(1),
                models.step())
            .run();
    if (found.walls().isEmpty()) {
      return answer(false, "no shot at a wall shows", null);
    }
    boolean settled =
        found.walls().keySet().stream()
            .allMatch(wall -> found.last(wall.its(Quantity.Aspect.SETTLED)).number().orElse(0) > 0);
    if (settled) {
      models.fit(run, last);
    }
    return answer(
        settled,
        found.walls().entrySet().stream()
            .map(
                wall ->
                    wall.getKey()
                        + (wall.getValue() == MeasureResult.Fate.HOLDS ? " " : " is ")
                        + wall.getValue().name().toLowerCase(Locale.ROOT).replace('_', ' '))
            .collect(Collectors.joining(", ")),
        null);
  }

  private FollowResult answer(boolean stop, String reason, @Nullable Double estimate) {
    int last = run.last();
    return new FollowResult(
        stop,
        reason,
        last + 1,
        last < 0 ? null : run.time(last),
        stop && !run.hasEnded() ? 1 - run.share(last) : 0,
        estimate,
        job.remarks());
  }
}
