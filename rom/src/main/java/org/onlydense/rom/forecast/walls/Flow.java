package org.onlydense.rom.forecast.walls;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Recurrence;
import org.onlydense.rom.math.Vectors;

/** The moving particles of one frame, continued as a {@link Fluid}. Each follows its parcel. */
public final class Flow {
  /**
   * Parcels at this rank of density in the reference configuration are taken to be inside the
   * material.
   */
  private static final double INSIDE = 0.75;

  /** Misses are averaged over regions of so many sides, since single parcels jostle at random. */
  private static final double REGION = 6;

  private final Walls walls;
  private final FlowParcels parcels;
  private final double side;
  private final double density;
  private final double[] velocity;

  /** Takes every particle's displacement and its rate. */
  public Flow(Walls walls, Body body, BitSet movers, float[] displacement, float[] rate) {
    this.walls = walls;
    Body moving = body.select(movers.stream().toArray());
    var all = new BitSet();
    all.set(0, moving.size());
    double cell = FlowParcels.side(moving.positions(), all, moving.spacing());
    side = Math.max(cell, moving.spacing());
    density =
        Quantile.of(
            Arrays.stream(Fluid.densities(FlowParcels.of(moving.positions(), all, cell), side)),
            INSIDE);
    parcels =
        FlowParcels.of(
            Vectors.plus(body.positions(), 1, Vectors.toDoubles(displacement)), movers, cell);
    velocity = parcels.mean(at -> rate[at]);
  }

  /**
   * Returns how far each region is from where its particles have gone, after a time under an
   * acceleration.
   */
  double[] misses(double[] acceleration, double time, double[] moves) {
    double[] x = parcels.x().clone();
    new Fluid(parcels, side, density, walls, acceleration).advance(x, velocity.clone(), time);
    var all = new BitSet();
    all.set(0, parcels.count());
    FlowParcels regions = FlowParcels.of(parcels.x(), all, REGION * side);
    double[] misses = regions.mean(at -> x[at] - parcels.x()[at] - moves[at]);
    Arrays.setAll(misses, at -> Math.sqrt(regions.sizes()[at / 3]) * misses[at]);
    return misses;
  }

  /**
   * Returns accelerations from which to start a search. Walls only push, so the true one is that of
   * the centre of mass, less some multiple of their mean normal.
   */
  List<double[]> guesses(double time, double[] moves) {
    double[] gained = Vectors.times(2 / (time * time), Vectors.plus(moves, -time, velocity));
    double[] mean = new double[3];
    double[] support = new double[3];
    double share = 1 / Arrays.stream(parcels.sizes()).sum();
    for (int p = 0; p < parcels.count(); p++) {
      Loops.add(mean, share * parcels.sizes()[p], Touches.point(gained, p));
    }
    supports().forEach(normal -> Loops.add(support, 1, normal));
    double usual =
        Vectors.norm(gained)
            / Math.sqrt(parcels.count())
            / (Vectors.norm(support) + Double.MIN_NORMAL);
    return Vectors.norm(support) == 0
        ? List.of(mean)
        : DoubleStream.of(0, 1, 3)
            .mapToObj(times -> Vectors.plus(mean, -times * usual, support))
            .toList();
  }

  /** Returns the wall's normal at each parcel that is at one. */
  List<double[]> supports() {
    return IntStream.range(0, parcels.count())
        .mapToObj(p -> walls.slider(Touches.point(parcels.x(), p)).support())
        .flatMap(Optional::stream)
        .toList();
  }

  int parcels() {
    return parcels.count();
  }

  /** Returns the parcels' means of the particles' moves. */
  double[] moves(float[] from, float[] to) {
    return parcels.mean(at -> (double) to[at] - from[at]);
  }

  /** Starts the flow under an acceleration, for some of the particles. */
  public Paths under(double[] acceleration, Horizons horizons, int[] particles) {
    return new Paths(acceleration, horizons, particles);
  }

  /** The flow at any time ahead. */
  public final class Paths {
    private final Horizons horizons;
    private final int[] particles;

    /** The parcels' moves, and then their velocities. */
    private final Recurrence states;

    private Paths(double[] acceleration, Horizons horizons, int[] particles) {
      this.horizons = horizons;
      this.particles = particles;
      var fluid = new Fluid(parcels, side, density, walls, acceleration);
      List<float[]> all =
          new ArrayList<>(
              List.of(Vectors.toFloats(Vectors.join(new double[velocity.length], velocity))));
      double[] x = parcels.x().clone();
      double[] v = velocity.clone();
      // A flow is chaotic, so each step is made once, and all are kept.
      states =
          new Recurrence(
              () -> all.get(0),
              (step, before) -> {
                if (step == all.size()) {
                  fluid.advance(x, v, horizons.ahead(step) - horizons.ahead(step - 1));
                  all.add(Vectors.toFloats(Vectors.join(Vectors.plus(x, -1, parcels.x()), v)));
                }
                return all.get(step);
              });
    }

    /** Returns the particles' moves since the start or, {@code asRate}, their velocities. */
    public float[] at(double ahead, boolean asRate) {
      float[] state = states.at(horizons::ahead, ahead);
      float[] values = new float[3 * particles.length];
      for (int j = 0; j < particles.length; j++) {
        int parcel = parcels.of()[particles[j]];
        if (parcel >= 0) {
          System.arraycopy(state, (asRate ? velocity.length : 0) + 3 * parcel, values, 3 * j, 3);
        }
      }
      return values;
    }
  }
}
