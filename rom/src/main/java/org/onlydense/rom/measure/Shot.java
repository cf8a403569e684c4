package org.onlydense.rom.measure;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import org.onlydense.rom.math.Vectors;

/**
 * A projectile as a target sees it in the first frame.
 *
 * @param reach from its centre to its farthest point
 * @param direction a unit vector
 * @param diameter across the direction
 * @param length along it
 */
record Shot(
    Lump projectile,
    double reach,
    double[] direction,
    double speed,
    double diameter,
    double length) {
  /**
   * How the line of a shot meets a target.
   *
   * @param miss the gap by which it passes; 0 if it strikes, and infinite if it flies away
   * @param time until then
   */
  record Course(double miss, double time) {
    static final Comparator<Course> SOONEST =
        Comparator.comparingDouble(Course::miss).thenComparingDouble(Course::time);
  }

  static Shot of(Cloud first, Lump projectile, Lump target) {
    double speed = projectile.speedAgainst(target);
    double[] direction =
        Vectors.times(1 / speed, Vectors.plus(projectile.velocity(), -1, target.velocity()));
    double squared = 0;
    double across = 0;
    var along = new DoubleSummaryStatistics();
    for (int i : projectile.members()) {
      double[] arm = Vectors.plus(first.position(i), -1, projectile.centre());
      double ahead = Vectors.dot(arm, direction);
      squared = Math.max(squared, Vectors.dot(arm, arm));
      across = Math.max(across, Vectors.dot(arm, arm) - ahead * ahead);
      along.accept(ahead);
    }
    double skin = projectile.spacing() > 0 ? projectile.spacing() : target.spacing();
    return new Shot(
        projectile,
        Math.sqrt(squared) + skin / 2,
        direction,
        speed,
        2 * Math.sqrt(across) + skin,
        along.getMax() - along.getMin() + skin);
  }

  int[] particles() {
    return projectile.members();
  }

  double[] centre() {
    return projectile.centre();
  }

  /** Returns how far a particle lies ahead of the centre. */
  double ahead(double[] positions, int particle) {
    double sum = 0;
    for (int c = 0; c < 3; c++) {
      sum += (positions[3 * particle + c] - centre()[c]) * direction[c];
    }
    return sum;
  }

  /** Returns how far a particle lies from the line. */
  double aside(double[] positions, int particle) {
    double squared = 0;
    for (int c = 0; c < 3; c++) {
      double gap = positions[3 * particle + c] - centre()[c];
      squared += gap * gap;
    }
    double ahead = ahead(positions, particle);
    return Math.sqrt(Math.max(0, squared - ahead * ahead));
  }

  Course course(Cloud first, Lump target) {
    double miss = Double.POSITIVE_INFINITY;
    double way = Double.POSITIVE_INFINITY;
    for (int i : target.members()) {
      double ahead = ahead(first.positions, i);
      double gap = Math.max(0, aside(first.positions, i) - diameter / 2 - target.spacing());
      if (ahead > 0 && (gap < miss || (gap == miss && ahead < way))) {
        miss = gap;
        way = ahead;
      }
    }
    return new Course(miss, way / speed);
  }
}
