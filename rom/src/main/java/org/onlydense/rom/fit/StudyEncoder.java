package org.onlydense.rom.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.archive.Checkpoint;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.ShapedRun;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.metrics.Score;
import org.onlydense.rom.morph.Stencil;
import org.onlydense.rom.network.Trainer;
import org.onlydense.rom.snapshots.Staging;
import org.onlydense.rom.study.FunctionEncoder;
import org.onlydense.rom.study.RunSample;
import org.onlydense.rom.study.ShapeFitter;
import org.onlydense.rom.study.StudyRuns;

/**
 * Puts a study's runs in a neural basis: trains a {@link FunctionEncoder} for each group of fields,
 * encodes every frame at its run's own particles, and scores that beside interpolated POD.
 */
public final class StudyEncoder {
  /** A step sees one run, so a study needs more steps than a run does. */
  private static final int DEFAULT_STEPS = 3000;

  /** The share of the time left that training takes; encoding and the regression need the rest. */
  private static final double TRAINING_SHARE = 0.5;

  private final StudyRuns pod;
  private final FitSettings settings;
  private final List<RunSample> samples;
  private final List<Body> places;
  private final List<FunctionEncoder> encoders = new ArrayList<>();
  private final List<ModeMatrix> atCommon;
  private final List<List<FieldScores.Frame>> scores;

  /** Trains as many functions as {@code pod}, the interpolated POD of the same runs, has modes. */
  public StudyEncoder(
      StudyRuns pod,
      ShapeFitter.Result found,
      FitSettings settings,
      Deadline deadline,
      Progress progress) {
    this.pod = pod;
    this.settings = settings;
    samples = found.samples();
    places =
        IntStream.range(0, samples.size())
            .mapToObj(r -> found.shape().ofRun(r).toCommon(samples.get(r).body()))
            .toList();
    List<int[]> groups = Fields.of(pod.fields()).groups();
    for (int[] group : groups) {
      var trainer =
          new Trainer(
              "Training " + pod.fields().get(group[0]).name(),
              Objects.requireNonNullElse(settings.steps(), DEFAULT_STEPS),
              1,
              deadline.share(TRAINING_SHARE / (groups.size() - encoders.size())),
              settings.seed(),
              settings.device().resolve(Progress.SILENT),
              Checkpoint.none(),
              progress);
      List<FunctionEncoder.Examples> examples =
          IntStream.range(0, samples.size())
              .mapToObj(
                  r ->
                      FunctionEncoder.Examples.of(
                          samples.get(r), places.get(r), group, settings::fits))
              .toList();
      encoders.add(
          FunctionEncoder.train(
              settings.fitter().network().orElseThrow(),
              pod.modes().apply(group[0]).modes(),
              pod.common(),
              examples,
              trainer));
    }
    atCommon = evaluate(pod.common());
    scores =
        Stream.<List<FieldScores.Frame>>generate(ArrayList::new)
            .limit(pod.fields().size())
            .toList();
  }

  private List<ModeMatrix> evaluate(Body points) {
    return Fields.of(pod.fields())
        .byField(encoders.stream().map(encoder -> encoder.network().evaluate(points)).toList());
  }

  /**
   * Encodes some frames of a run, and returns what the basis makes of them on the common shape.
   *
   * @param frames the indices of those that the POD model has
   */
  public Run encode(int index, ShapedRun own, int[] frames) {
    List<Field> fields = pod.fields();
    List<ModeMatrix> values = evaluate(places.get(index));
    var solvers = values.stream().map(FunctionEncoder::encoder).toList();
    Stencil picking = Stencil.picking(samples.get(index).points());
    Stencil fromCommon = Stencil.of(pod.common(), places.get(index));
    History fitted = pod.histories().get(index);
    double[] times = fitted.times();
    double[][][] coefficients = new double[frames.length][fields.size()][];
    for (int j = 0; j < frames.length; j++) {
      Snapshot truth =
          picking.apply(Staging.checked(own.run(), frames[j], fields, own.particles()), fields);
      for (int f = 0; f < fields.size(); f++) {
        float[] actual = truth.values().get(f);
        coefficients[j][f] = solvers.get(f).apply(actual, truth.absent());
        if (!settings.fits(j) && !settings.fits(frames[j])) {
          int width = fields.get(f).components();
          float[] interpolated =
              fromCommon.apply(pod.modes().apply(f).decode(fitted.coefficients()[j][f]), width);
          scores
              .get(f)
              .add(
                  new FieldScores.Frame(
                      index,
                      times[j],
                      Score.of(
                          actual, values.get(f).decode(coefficients[j][f]), width, truth.absent()),
                      Score.of(actual, interpolated, width, truth.absent())));
        }
      }
    }
    return new Run(
        own.run().name(),
        times,
        own.run().parameters(),
        j ->
            new Snapshot(
                IntStream.range(0, fields.size())
                    .mapToObj(f -> atCommon.get(f).decode(coefficients[j][f]))
                    .toList(),
                pod.absent().apply(index, times[j] - times[0])));
  }

  /** Returns the scores of a field at the runs' own particles, once they are all encoded. */
  public FieldScores scores(int field) {
    return new FieldScores(scores.get(field), null);
  }

  public int steps(int field) {
    return Fields.of(pod.fields()).byField(encoders).get(field).steps();
  }
}
