package org.onlydense.rom.study;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.morph.Stencil;

/** One run as the others predict it, at the particles of its sample. */
final class LeftOutRun {
  final RunSample sample;
  final Prediction prediction;

  /** Where the sample's particles are in the common shape. */
  final Body places;

  /** The sample, with each particle as heavy as those that it stands for. */
  final Body weighted;

  private final Target target;
  private final int run;
  private final List<Field> fields;
  private final Stencil stencil;

  LeftOutRun(
      BlendPredictor predictor, Target target, @Nullable CommonShape shape, RunSample sample) {
    StudyRuns runs = predictor.runs();
    this.target = target;
    this.sample = sample;
    run = target.leftOut();
    fields = runs.fields();
    prediction = predictor.predict(target);
    Body body = sample.body();
    places = shape == null ? body : shape.ofLeftOut(run).toCommon(body);
    stencil = shape == null ? Stencil.picking(sample.points()) : Stencil.of(runs.common(), places);
    weighted =
        body.withMasses(
            IntStream.range(0, body.size())
                .mapToDouble(i -> body.mass(i) * sample.shares()[body.label(i)])
                .toArray());
  }

  /** Returns the blend at one of the sample's frames. */
  Snapshot blend(int frame) {
    return new Snapshot(
        IntStream.range(0, fields.size())
            .mapToObj(
                f ->
                    stencil.apply(
                        prediction.field(f, sample.elapsed()[frame], 0),
                        fields.get(f).components()))
            .toList(),
        sample.frames().get(frame).absent());
  }

  /**
   * Returns what corrects the blend of a frame in place. A sample's own scatter is no error of the
   * prediction, so the targets are moved by it.
   *
   * @param whole has every distribution, and so the run's own statistics
   */
  BiConsumer<Snapshot, Integer> corrector(Correction correction, Correction whole) {
    var corrector =
        new Corrector(
            correction,
            target,
            weighted,
            sample.duration(),
            () -> blend(sample.frames().size() - 1));
    return (guess, frame) -> {
      double time = sample.elapsed()[frame];
      List<List<Swarm>> own =
          IntStream.range(0, whole.fields().length)
              .mapToObj(f -> corrector.swarms(sample.frames().get(frame), f))
              .toList();
      corrector.apply(
          guess,
          time,
          (f, g) -> {
            Distribution.Curves all =
                whole.distributions().get(f).get(g).orElseThrow().runs().get(run);
            Swarm swarm = own.get(f).get(g);
            return Vectors.plus(
                Vectors.join(swarm.mean(), new double[] {swarm.spread()}),
                -1,
                Vectors.join(all.mean().at(time), all.spread().at(time)));
          });
    };
  }
}
