package org.onlydense.rom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.Ballistic;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Moments;
import org.onlydense.rom.metrics.Score;
import org.onlydense.rom.metrics.WorstError;
import org.onlydense.rom.snapshots.ErrorTally;

/**
 * A model's scores on a run, with frames that its basis was fitted on kept apart.
 *
 * @param forecast the free rollout over frames after the end of the model's own run, if the run
 *     continues that one; otherwise null
 */
public record Evaluation(List<FieldScores> fields, @Nullable Rollout forecast) {

  /**
   * The mean scores of one field, null where there are no such frames, and those of each frame.
   *
   * @param worst over all frames, of the basis alone
   */
  public record FieldScores(
      String name,
      @Nullable Score unseen,
      @Nullable Score seen,
      List<FrameScore> frames,
      @Nullable WorstError worst) {}

  public record FrameScore(double time, boolean seen, Score score) {}

  /** Errors of the first field by horizon, as in a {@link Backtest}. */
  public record Rollout(
      double[] horizons, double[] error, double[] baseline, @Nullable Double ratio) {}

  /** Projects and scores every frame of a run given at the decoder's points. */
  public static Evaluation of(
      Model model, Decoder decoder, Encoder encoder, Run run, Progress progress) {
    List<Field> fields = model.fields();
    List<List<FrameScore>> frames = new ArrayList<>();
    fields.forEach(field -> frames.add(new ArrayList<>()));
    List<ErrorTally> tallies = model.tallies();
    FittedRun own = model.runs().get(0);
    int end = -1;
    for (int j = 0; j < run.times().length; j++) {
      double time = run.times()[j];
      Snapshot truth = encoder.read(run, j);
      progress.update("Scoring frames", (j + 1.0) / run.times().length);
      if (truth.absent().cardinality() == decoder.points().size()) {
        continue;
      }
      double[][] coefficients = encoder.encode(truth);
      List<float[]> errors = decoder.decode(coefficients);
      List<Score> scores = new ArrayList<>();
      for (int f = 0; f < fields.size(); f++) {
        Loops.add(errors.get(f), -1, truth.values().get(f));
        tallies.get(f).add(j, 0, decoder.points().size(), errors.get(f), truth.absent());
        scores.add(
            tallies
                .get(f)
                .score(
                    j,
                    Moments.of(truth.values().get(f), fields.get(f).components(), truth.absent())));
      }
      var frame = new ObservedFrame(decoder, time, coefficients, truth.absent(), scores);
      boolean seen = model.runs().stream().anyMatch(frame::wasFitted);
      for (int f = 0; f < fields.size(); f++) {
        frames.get(f).add(new FrameScore(time, seen, scores.get(f)));
      }
      if (model.runs().size() == 1 && frame.is(own, own.history().size() - 1)) {
        end = j;
      }
    }
    List<FieldScores> scores = new ArrayList<>();
    for (int f = 0; f < fields.size(); f++) {
      scores.add(
          new FieldScores(
              fields.get(f).name(),
              mean(frames.get(f), false),
              mean(frames.get(f), true),
              frames.get(f),
              tallies.get(f).worst(List.of(run))));
    }
    boolean continues = end > 0 && end + 1 < run.times().length;
    return new Evaluation(scores, continues ? rollout(model, decoder, encoder, run, end) : null);
  }

  private static @Nullable Score mean(List<FrameScore> frames, boolean seen) {
    List<Score> scores =
        frames.stream().filter(frame -> frame.seen == seen).map(FrameScore::score).toList();
    return scores.isEmpty() ? null : Score.mean(scores);
  }

  private static Rollout rollout(Model model, Decoder decoder, Encoder encoder, Run run, int end) {
    List<Field> fields = model.fields();
    Forecast forecast = decoder.forecast(0);
    double start = run.times()[end];
    double[] horizons =
        Arrays.stream(run.times(), end + 1, run.times().length).map(t -> t - start).toArray();
    List<Forecast.Prediction> predictions =
        forecast.at(Arrays.stream(horizons).map(h -> forecast.past().end() + h).toArray());
    Snapshot last = encoder.read(run, end);
    float[] origin = last.values().get(0);
    float[] velocity =
        Ballistic.velocity(fields, model.histories(), run.times(), end, j -> encoder.read(run, j));
    int width = fields.get(0).components();
    double[] error = new double[horizons.length];
    double[] baseline = new double[horizons.length];
    for (int j = 0; j < horizons.length; j++) {
      Snapshot truth = encoder.read(run, end + 1 + j);
      // What has not moved since the first frame is a fixed wall, and would flatter the scores.
      BitSet skipped = (BitSet) truth.absent().clone();
      float[] moved = Vectors.lengths(truth.values().get(0), width);
      IntStream.range(0, moved.length)
          .filter(i -> moved[i] == 0 && Fields.of(fields).moves())
          .forEach(skipped::set);
      BitSet unscored = skipped.cardinality() < moved.length ? skipped : truth.absent();
      ToDoubleFunction<float[]> size =
          guess -> Math.sqrt(width * Score.of(truth.values().get(0), guess, width, unscored).mse());
      error[j] = size.applyAsDouble(forecast.values(predictions.get(j), 0));
      baseline[j] = size.applyAsDouble(Vectors.plus(origin, horizons[j], velocity));
    }
    return new Rollout(
        horizons,
        error,
        baseline,
        Vectors.norm(baseline) > 0 ? Vectors.norm(error) / Vectors.norm(baseline) : null);
  }
}
