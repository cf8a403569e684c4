package org.onlydense.rom.forecast.reduced;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.dynamics.Candidate;
import org.onlydense.rom.dynamics.Dynamics;
import org.onlydense.rom.dynamics.Effort;
import org.onlydense.rom.dynamics.Order;
import org.onlydense.rom.dynamics.Trajectory;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.Vectors;

/**
 * Fitted dynamics for one subsystem.
 *
 * @param reach the largest norm of a state in the fitted runs
 * @param pace the largest change of a state in one interval there
 */
public record Propagator(
    String name, Subsystem subsystem, Dynamics dynamics, double reach, double pace) {
  /** A state this many times farther out than the fastest fitted change could carry it is lost. */
  private static final double RUNAWAY = 20;

  static Propagator fit(
      Candidate candidate, Subsystem subsystem, List<History> runs, Effort effort) {
    List<Trajectory> paths = runs.stream().map(subsystem::trajectory).toList();
    double reach = 0;
    double pace = 0;
    for (Trajectory path : paths) {
      for (int j = 0; j < path.size(); j++) {
        reach = Math.max(reach, Vectors.norm(path.states()[j]));
        if (j > 0) {
          double change = Vectors.distance(path.states()[j], path.states()[j - 1]);
          pace = Math.max(pace, change / (path.times()[j] - path.times()[j - 1]));
        }
      }
    }
    return new Propagator(
        candidate.name(), subsystem, candidate.fitter().apply(paths, effort), reach, pace);
  }

  static Propagator read(Section section, BiFunction<Section, Order, Dynamics> reader) {
    Subsystem subsystem = section.get("subsystem", Subsystem.class);
    return new Propagator(
        section.text("name"),
        subsystem,
        reader.apply(section.section("dynamics"), subsystem.order()),
        section.number("reach"),
        section.number("pace"));
  }

  void write(Section section) {
    dynamics.write(
        section
            .put("name", name)
            .put("subsystem", subsystem)
            .put("reach", reach)
            .put("pace", pace)
            .add("dynamics"));
  }

  /**
   * Returns the coefficients by time, field and mode. Fields that no propagator moves stay put.
   *
   * @throws DataException if the rollout diverges
   */
  static double[][][] predict(List<Propagator> propagators, History past, double[] times) {
    double[][][] frames = new double[times.length][][];
    Arrays.setAll(frames, j -> past.last().clone());
    propagators.forEach(propagator -> propagator.fill(past, times, frames));
    return frames;
  }

  private void fill(History past, double[] times, double[][][] frames) {
    Trajectory path = subsystem.trajectory(past);
    double[] scaled = subsystem.scaled(times);
    double[][] states = dynamics.rollout(path, scaled);
    for (int j = 0; j < times.length; j++) {
      double bound =
          RUNAWAY * (reach + Vectors.norm(path.last()) + pace * (scaled[j] - path.end()));
      if (!(Vectors.norm(states[j]) <= bound)) {
        throw new DataException(
            String.format(
                Locale.ROOT,
                "the forecast (%s) diverges by time %.6g; stop earlier or fit with other --dynamics",
                name,
                times[j]));
      }
      subsystem.unpack(states[j], frames[j]);
    }
  }
}
