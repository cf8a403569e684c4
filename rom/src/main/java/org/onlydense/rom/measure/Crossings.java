package org.onlydense.rom.measure;

import java.util.BitSet;
import java.util.Map;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Owner;

/**
 * Follows what has crossed a plane: the particles that are on the other side from where they
 * started. One that crosses and is then eroded, or leaves the domain, stays counted as last seen.
 */
final class Crossings {
  private final Plane plane;
  private final BitSet startedAbove = new BitSet();

  // Each particle as it was last seen. A height is along the normal.
  private final BitSet present = new BitSet();
  private final BitSet crossed = new BitSet();
  private final double[] masses;
  private final float[] velocities;
  private final double[] heights;

  /** How fast its height went toward the far side, by its velocity or by its last move. */
  private final float[] approaches;

  /** Those that vanished on their way across, before any frame showed them there. */
  private final BitSet unseen = new BitSet();

  private double time = Double.NaN;

  /**
   * The greatest speed so far of what flies at the plane, as a mean that the fastest particles
   * lead.
   */
  private double impact;

  Crossings(Plane plane, double[] reference) {
    this.plane = plane;
    int size = reference.length / 3;
    for (int i = 0; i < size; i++) {
      startedAbove.set(i, plane.height(reference, i) > 0);
    }
    masses = new double[size];
    velocities = new float[3 * size];
    heights = new double[size];
    approaches = new float[size];
  }

  private boolean isBeyond(int particle, double height) {
    return (height > 0) != startedAbove.get(particle);
  }

  /** Takes in the run's next frame, at a time that may be NaN if it is not known. */
  void follow(double now, Cloud cloud) {
    double step = now - time;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < cloud.size(); i++) {
      double forward = startedAbove.get(i) ? -1 : 1;
      if (cloud.absent.get(i)) {
        if (present.get(i) && !crossed.get(i) && step > 0) {
          unseen.set(i, isBeyond(i, heights[i] + forward * approaches[i] * step));
        }
        present.clear(i);
        continue;
      }
      double height = plane.height(cloud.positions, i);
      double approach = present.get(i) && step > 0 ? forward * (height - heights[i]) / step : 0;
      if (cloud.velocities != null) {
        System.arraycopy(cloud.velocities, 3 * i, velocities, 3 * i, 3);
        approach = Math.max(approach, forward * plane.rate(velocities, i));
      }
      approaches[i] = (float) approach;
      heights[i] = height;
      masses[i] = cloud.mass(i);
      crossed.set(i, isBeyond(i, height));
      present.set(i);
      unseen.clear(i);
      if (approach > 0 && !crossed.get(i)) {
        sum += approach;
        squares += approach * approach;
      }
    }
    impact = sum > 0 ? Math.max(impact, squares / sum) : impact;
    time = now;
  }

  /**
   * Puts what flies at the plane, at more than a share of the impact, and is not {@code held} by a
   * wall.
   */
  void putComing(
      Owner owner, Cloud cloud, BitSet held, double share, Map<String, Double> quantities) {
    var totals = new Totals();
    float[] speeds = cloud.velocities;
    for (int i = 0; i < cloud.size() && speeds != null; i++) {
      if (!cloud.absent.get(i)
          && !held.get(i)
          && !isBeyond(i, plane.height(cloud.positions, i))
          && (startedAbove.get(i) ? -1 : 1) * plane.rate(speeds, i) > share * impact) {
        totals.add(cloud, i);
      }
    }
    quantities.put(owner.its(Aspect.COMING_MASS).toString(), totals.mass);
    quantities.put(owner.its(Aspect.COMING_MOMENTUM).toString(), Vectors.norm(totals.momentum));
    quantities.put(owner.its(Aspect.COMING_ENERGY).toString(), totals.kineticEnergy);
  }

  /** Puts the totals in a frame that is the last one followed, or comes before the next. */
  void put(String owner, Cloud cloud, Map<String, Double> quantities) {
    var totals = new Totals();
    Cloud lastSeen = Cloud.of(cloud.positions, masses, cloud.absent).withVelocities(velocities);
    double uncertain = 0;
    for (int i = 0; i < cloud.size(); i++) {
      if (!cloud.absent.get(i)) {
        if (isBeyond(i, plane.height(cloud.positions, i))) {
          totals.add(cloud, i);
        }
      } else if (crossed.get(i)) {
        totals.add(lastSeen, i);
      } else if (unseen.get(i)) {
        uncertain += masses[i];
      }
    }
    totals.put(owner, cloud.velocities != null, quantities);
    if (!Double.isNaN(time)) {
      quantities.put(owner + "." + Aspect.UNCERTAIN_MASS.word(), uncertain);
    }
  }
}
