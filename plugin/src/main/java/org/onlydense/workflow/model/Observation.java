package org.onlydense.workflow.model;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.History;

/**
 * A run lined up with a model: on the model's particles where it has those, else on its own.
 *
 * @param run its frames, in the order of the view's particles
 */
public record Observation(ModelAtPoints view, Run run) {

  /**
   * Returns the first field of any part of the run that a model was fitted to, on the model's
   * particles, however far it has left the basis. Returns nothing if it has other particles.
   */
  public static Optional<IntFunction<Snapshot>> ofOwnRun(Model model, ParticleRun part) {
    IntFunction<Snapshot> frames =
        RunAdapter.frames(part, model.fields().subList(0, 1), Normalization.of(model), new Gaps());
    return Pairing.of(model, StoredParticles.of(model), part, frames)
        .filter(pairing -> IntStream.of(pairing.places()).allMatch(place -> place >= 0))
        .map(Pairing::ownFrames);
  }

  /** Lines a run up; its design may be unknown also for a study. */
  public static Observation of(Model model, ParticleRun source, DesignPoint design) {
    IntFunction<Snapshot> frames = RunAdapter.frames(source, model);
    Function<IntFunction<Snapshot>, Run> run =
        reader -> new Run(source.source(), source.times(), design.coordinates(), reader);
    Particles fitted = StoredParticles.of(model);
    boolean moves = Fields.of(model.fields()).moves();
    // One frame cannot show whether its points move.
    if (!moves && source.frames() > 1 && source.moves()) {
      throw new InputException(
          source.source(), "its points move, and the model is of fields on fixed points");
    }
    History own = model.runs().get(0).history();
    boolean fromReference =
        !moves
            || source.displacementName() != null
            || model.runs().stream()
                .anyMatch(
                    fit ->
                        Math.abs(source.times()[0] - fit.history().times()[0])
                            < 0.01 * own.interval());
    Optional<Run> onFitted =
        Pairing.of(model, fitted, source, frames)
            .flatMap(pairing -> pairing.frames(fromReference))
            .map(run);
    if (onFitted.isPresent()) {
      return new Observation(ModelAtPoints.of(model), onFitted.get());
    }
    if (!fromReference) {
      throw new InputException(
          source.source(),
          "its particles are not the model's, so it must start in the reference shape, at time "
              + own.times()[0]
              + ", and not at "
              + source.times()[0]);
    }
    Particles theirs = Particles.of(source).normalizedLike(model);
    double outside = model.body().shareOutside(theirs.body());
    if (outside > ParticleMatch.MOST_OUTSIDE) {
      throw new InputException(
          source.source(),
          "is not a run of the model's body: "
              + Math.round(100 * outside)
              + "% of its particles start outside it");
    }
    return new Observation(ModelAtPoints.at(model, theirs), run.apply(frames));
  }
}
