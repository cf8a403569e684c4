package org.onlydense.rom.forecast.reduced;

import java.util.List;
import java.util.function.BiFunction;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.dynamics.Dynamics;
import org.onlydense.rom.dynamics.Order;
import org.onlydense.rom.forecast.Anchor;
import org.onlydense.rom.forecast.Disagreement;
import org.onlydense.rom.forecast.Evolution;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.forecast.ForecastMethod;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.ModeMatrix;

/** Continues a run by moving its coefficients, with one propagator for each subsystem. */
public record ReducedDynamics(List<Propagator> propagators) implements ForecastMethod {
  /** Reads the propagators, and checks that they can continue a run of the model. */
  public static ReducedDynamics read(
      Section section, History history, BiFunction<Section, Order, Dynamics> reader) {
    List<Propagator> propagators =
        section.list("propagators", item -> Propagator.read(item, reader));
    Section.require(!propagators.isEmpty(), "dynamics");
    Propagator.predict(propagators, history, new double[] {history.end() + history.interval()});
    return new ReducedDynamics(propagators);
  }

  @Override
  public Evolution start(
      List<Field> fields,
      List<History> fitted,
      Forecast.Points points,
      History past,
      Anchor anchor) {
    List<ModeMatrix> modes = points.modes();
    return new Evolution() {
      @Override
      public double[][][] coefficients(double[] times) {
        return Propagator.predict(propagators, past, times);
      }

      @Override
      public float[] values(double time, double[][] coefficients, int field) {
        return anchor.correct(
            field, time - past.end(), modes.get(field).decode(coefficients[field]));
      }

      @Override
      public float[] disagreement() {
        return Disagreement.of(modes.get(0), fitted, past, anchor);
      }
    };
  }

  @Override
  public List<String> names() {
    return propagators.stream().map(Propagator::name).toList();
  }

  @Override
  public boolean followsParticles() {
    return false;
  }

  @Override
  public void write(Section section) {
    propagators.forEach(propagator -> propagator.write(section.append("propagators")));
  }
}
