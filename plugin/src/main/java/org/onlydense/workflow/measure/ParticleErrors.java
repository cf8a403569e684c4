package org.onlydense.workflow.measure;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.rom.FitReport;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Kind;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.rom.metrics.WorstError;
import org.onlydense.workflow.export.ModelPlayback;

/**
 * How far the particles of one of a model's frames may be from the simulation's, and what that does
 * to a sum over them.
 */
public final class ParticleErrors {
  /**
   * The root mean square and the greatest length of a field's error; infinite if no test shows it.
   */
  private record Size(double typical, double worst) {
    static final Size OPEN = new Size(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    Size times(double factor) {
      return new Size(factor * typical, factor * worst);
    }

    Size plus(Size other) {
      return new Size(typical + other.typical, worst + other.worst);
    }
  }

  private final Map<String, Size> fields = new HashMap<>();
  private final @Nullable String massField;
  private Size position = new Size(0, 0);
  private Size velocity;

  /** Takes the errors of the fit and, for a predicted frame, its uncertainty. */
  public ParticleErrors(ModelPlayback playback, double time) {
    Model model = playback.model();
    boolean predicted = playback.isPredicted(time);
    massField = Optional.ofNullable(playback.particles().massName()).orElse(null);
    Size stated = null;
    for (int f = 0; f < model.fields().size(); f++) {
      Field field = model.fields().get(f);
      Size size = fitted(model.report().fields().get(f), field.components());
      position = field.role() == Field.Role.DISPLACEMENT ? size : position;
      stated = field.role() == Field.Role.VELOCITY ? size : stated;
      fields.put(field.name(), predicted ? Size.OPEN : size);
    }
    velocity = stated != null ? stated : position.times(2 / playback.interval());
    if (predicted) {
      Size radii =
          playback.at(time).extras().stream()
              .filter(array -> array.name().equals("uncertainty"))
              .findFirst()
              .map(ParticleErrors::size)
              .orElse(Size.OPEN);
      double since = time > playback.end() ? playback.end() : playback.times()[0];
      position = position.plus(radii);
      // As if a wrong acceleration had made the error in position.
      velocity = velocity.plus(radii.times(2 / Math.max(time - since, playback.interval())));
      for (Field field : model.fields()) {
        fields.put(
            field.name(),
            field.role() == Field.Role.VELOCITY
                ? velocity
                : field.role() == Field.Role.DISPLACEMENT
                    ? position
                    : field.equals(model.fields().get(0)) ? radii : Size.OPEN);
      }
    }
  }

  private static Size fitted(FitReport.FieldReport field, int components) {
    WorstError worst = field.worst();
    double largest = worst == null ? Double.POSITIVE_INFINITY : worst.largest();
    double typical =
        field.frames().stream()
            .mapToDouble(frame -> Math.sqrt(components * frame.model().mse()))
            .max()
            .orElse(worst == null ? largest : worst.percentile());
    return new Size(Math.min(typical, largest), largest);
  }

  private static Size size(DataArray radii) {
    double[] all = radii.toDoubles();
    return new Size(
        Math.sqrt(Vectors.dot(all, all) / all.length), Arrays.stream(all).max().orElse(0));
  }

  /** Returns the farthest that any particle may be from its place. */
  public double farthest() {
    return position.worst;
  }

  /**
   * Returns the most that a quantity may be off, if the particles that it is taken over are the
   * right ones.
   */
  public double of(Quantity quantity, Quantities all, int time) {
    Owner owner = quantity.owner();
    ToDoubleFunction<Quantity> value = name -> all.series(name)[time];
    double particles = value.applyAsDouble(owner.its(Aspect.PARTICLES));
    // All of the error may sit in these particles.
    double crowding =
        Math.sqrt(
            value.applyAsDouble(Owner.TOTAL.its(Aspect.PARTICLES))
                / (particles > 0 ? particles : 1));
    ToDoubleFunction<Size> mean = size -> Math.min(size.worst, crowding * size.typical);
    double mass =
        value.applyAsDouble((quantity.isOf(Kind.LOAD) ? Owner.TOTAL : owner).its(Aspect.MASS));
    double speed = mean.applyAsDouble(velocity);
    String stem = quantity.what().replaceFirst("\\.[xyz]$", "");
    Size own = quantity.field().map(fields::get).orElse(null);
    if (own != null) {
      return stem.endsWith(".mean") ? mean.applyAsDouble(own) : own.worst;
    }
    return switch (stem) {
      case "mass" ->
          massField == null || !fields.containsKey(massField)
              ? 0
              : particles * mean.applyAsDouble(fields.get(massField));
      case "centre" -> mean.applyAsDouble(position);
      case "extent", "largest.size", "holeDiameter", "craterDepth", "radius" -> 2 * position.worst;
      case "speed",
          "velocity",
          "largest.speed",
          "fastest.speed",
          "fragmentSpeed",
          "residualSpeed" ->
          speed;
      case "momentum" ->
          mass == 0 ? 0 : mass * (quantity.isOf(Kind.LOAD) ? velocity.typical : speed);
      case "kineticEnergy" ->
          mass == 0
              ? 0
              : speed * (Math.sqrt(2 * mass * value.applyAsDouble(quantity)) + mass * speed / 2);
      default -> 0;
    };
  }
}
