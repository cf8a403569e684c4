package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Vectors;

/**
 * A wall in one frame: which of it still stands, and where things are as seen from its undamaged
 * part.
 */
final class StruckWall {
  /**
   * A piece off the line of the shot stands if it has this share of the wall, as half of a 2-D one
   * does.
   */
  private static final double PIECE = 0.05;

  final Wall wall;
  final Cloud cloud;

  /** Indices among the wall's members. */
  final BitSet standing;

  /** The members' positions, with the wall's drift and turn taken out. */
  final double[] places;

  final HeightMap faces;

  /** Into how many pieces the standing part has cracked. */
  private int pieces;

  private final double[] restCentre;
  private final double[] centre;
  private final double[][] turnBack;
  final double[] velocity;
  private final double[] spin;

  /** Of a sphere round the centre that holds all that stands. */
  private final double radius;

  /** Takes the wall to be what hangs together, less some members that are known to be leaving. */
  StruckWall(Wall wall, Cloud cloud, BitSet leaving) {
    this.wall = wall;
    this.cloud = cloud;
    double[] now = wall.local(cloud.positions, wall.members);
    standing = standing(now, leaving);
    // What is left of a wall that has shattered is measured from its rim.
    IntPredicate counts =
        k -> standing.isEmpty() ? !cloud.absent.get(wall.members[k]) : standing.get(k);
    double middle =
        Quantile.of(
            IntStream.of(Vectors.spread(0, wall.members.length, 1000))
                .filter(counts)
                .mapToDouble(wall::offAim),
            0.5);
    int[] outer =
        IntStream.range(0, wall.members.length)
            .filter(k -> counts.test(k) && !(wall.offAim(k) < middle))
            .toArray();
    restCentre = Principal.centre(wall.rest, outer);
    centre = Principal.centre(now, outer);
    turnBack =
        standing.isEmpty()
            ? Matrices.identity(3)
            : Matrices.nearestRotation(Principal.covariance(wall.rest, now, outer));
    velocity = cloud.meanVelocity(IntStream.of(outer).map(k -> wall.members[k]).toArray());
    places = new double[now.length];
    for (int k = 0; k < wall.members.length; k++) {
      settle(now, 3 * k, turnBack, places);
    }
    radius =
        Math.sqrt(
            standing.stream()
                .mapToDouble(
                    k ->
                        Vectors.squaredDistance(
                            Arrays.copyOfRange(places, 3 * k, 3 * k + 3), restCentre))
                .max()
                .orElse(0));
    faces = wall.cover(wall.faces.emptied(), places, standing::get, cloud);
    spin =
        standing.isEmpty()
            ? new double[3]
            : spin(
                IntStream.of(Vectors.spread(0, outer.length, 4000)).map(k -> outer[k]).toArray());
  }

  /**
   * Returns how fast the depth of a member changes with its u and v, and at the centre, as the wall
   * turns.
   */
  private double[] spin(int[] outer) {
    double[][] rows =
        IntStream.of(outer)
            .mapToObj(k -> lever(Arrays.copyOfRange(places, 3 * k, 3 * k + 3)))
            .toArray(double[][]::new);
    double[] speeds = IntStream.of(outer).mapToDouble(k -> velocity(wall.members[k])[2]).toArray();
    return Matrices.multiply(
        Matrices.pseudoInverse(Matrices.cross(rows, rows), 1e-9), Vectors.combine(speeds, rows));
  }

  private double[] lever(double[] place) {
    return new double[] {
      (place[0] - restCentre[0]) / wall.spacing, (place[1] - restCentre[1]) / wall.spacing, 1
    };
  }

  boolean isCracked() {
    return pieces > 1;
  }

  /** Tells whether a plug or a scab hangs on only by the last of the link. */
  boolean isLoose() {
    BitSet gone = (BitSet) standing.clone();
    gone.flip(0, wall.members.length);
    double share = wall.criteria.firm() / wall.criteria.attached();
    // A coarser part of the wall is as far off from the start.
    Predicate<int[]> wasJoined =
        piece -> {
          int[] rest = wall.fabric.pieces(wall.first, new BitSet(), share);
          return 2 * IntStream.of(rest).filter(number -> number == rest[piece[0]]).count()
              > rest.length;
        };
    return Stream.of(Pieces.listed(wall.fabric.pieces(cloud, gone, share)))
        .anyMatch(
            piece ->
                piece.length >= Math.max(Linking.MIN_PARTICLES, wall.tipSize)
                    && 2 * piece.length < standing.cardinality()
                    && IntStream.of(piece).anyMatch(wall::isOfBack)
                    && IntStream.of(piece).allMatch(k -> advance(k) > wall.spacing / 2)
                    && wasJoined.test(piece));
  }

  private BitSet standing(double[] now, BitSet leaving) {
    BitSet gone = (BitSet) leaving.clone();
    IntStream.range(0, wall.members.length)
        .filter(k -> cloud.absent.get(wall.members[k]))
        .forEach(gone::set);
    List<int[]> large =
        Stream.of(Pieces.listed(wall.fabric.pieces(cloud, gone)))
            .filter(piece -> piece.length >= PIECE * wall.members.length)
            .sorted(Comparator.comparingInt(piece -> -piece.length))
            .toList();
    // A plug may be the largest piece of a small wall, but it does not reach as far out.
    ToDoubleFunction<int[]> reach =
        piece ->
            large.size() == 1
                ? 0
                : IntStream.of(piece).mapToDouble(wall::offAim).max().orElseThrow();
    double farthest = large.stream().mapToDouble(reach).max().orElse(0);
    double least = Math.min(0.9 * farthest, Math.max(wall.shot.diameter(), farthest / 2));
    ToDoubleFunction<int[]> moved =
        piece ->
            IntStream.of(piece)
                .mapToDouble(k -> now[3 * k + 2] - wall.rest[3 * k + 2])
                .average()
                .orElseThrow();
    var found = new BitSet();
    int[] main =
        large.stream()
            .filter(piece -> reach.applyAsDouble(piece) >= 0.9 * farthest)
            .min(Comparator.comparingDouble(moved))
            .orElse(new int[0]);
    for (int[] piece : large) {
      // A scab or a plug, however wide, has moved on from the rest.
      if (Arrays.equals(piece, main)
          || (reach.applyAsDouble(piece) >= least
              && moved.applyAsDouble(piece) - moved.applyAsDouble(main)
                  < (isBeside(piece, main) ? reach.applyAsDouble(piece) / 4 : 0))) {
        IntStream.of(piece).forEach(found::set);
        pieces++;
      }
    }
    return found;
  }

  /** Tells whether two pieces were side by side, and not one behind the other. */
  private boolean isBeside(int[] piece, int[] other) {
    IntUnaryOperator column = k -> wall.faces.column(wall.rest[3 * k], wall.rest[3 * k + 1]);
    Set<Integer> taken = IntStream.of(other).map(column).boxed().collect(Collectors.toSet());
    return 2 * IntStream.of(piece).map(column).filter(taken::contains).count() < piece.length;
  }

  private double[] settle(double[] local, double[][] turn) {
    double[] place = new double[3];
    settle(local, 0, turn, place);
    return place;
  }

  private void settle(double[] local, int at, double[][] turn, double[] into) {
    double x = local[at] - centre[0];
    double y = local[at + 1] - centre[1];
    double z = local[at + 2] - centre[2];
    for (int a = 0; a < 3; a++) {
      into[at + a] = turn[a][0] * x + turn[a][1] * y + turn[a][2] * z + restCentre[a];
    }
  }

  /** Returns where any particle of the frame is. */
  double[] place(int particle) {
    return settle(Matrices.multiply(wall.axes, cloud.position(particle)), turnBack);
  }

  /** Returns a particle's velocity relative to the wall. */
  double[] velocity(int particle) {
    return Matrices.multiply(
        turnBack,
        Matrices.multiply(wall.axes, Vectors.plus(cloud.velocity(particle), -1, velocity)));
  }

  /** Returns how far a member has been pushed toward the back. */
  double advance(int member) {
    return places[3 * member + 2] - wall.rest[3 * member + 2];
  }

  /**
   * Returns the standing members that were pushed farthest: the floor of a crater, or the top of a
   * bulge.
   */
  int[] tip() {
    double[] sorted = standing.stream().mapToDouble(this::advance).sorted().toArray();
    double least = sorted[Math.max(0, sorted.length - wall.tipSize)];
    return standing.stream().filter(k -> advance(k) >= least).toArray();
  }

  /**
   * Returns the mean speed toward the back of some particles in the wall, less what its turning
   * gives them.
   */
  double speed(int[] particles) {
    return mean(particles, this::speed);
  }

  double speed(int particle) {
    return velocity(particle)[2] - Vectors.dot(spin, lever(place(particle)));
  }

  double depth(int[] particles) {
    return mean(particles, i -> place(i)[2]);
  }

  private double mean(int[] particles, IntToDoubleFunction value) {
    return IntStream.of(particles)
        .filter(i -> !cloud.absent.get(i))
        .mapToDouble(value)
        .average()
        .orElse(Double.NaN);
  }

  /**
   * Returns the projectile's particles if most of them are still one lump, and that is in the wall
   * or its petals; else none.
   */
  int[] core() {
    int[] own = wall.shot.particles();
    int[] present = IntStream.of(own).filter(i -> !cloud.absent.get(i)).toArray();
    double[] middle = new double[3];
    Arrays.setAll(
        middle,
        c -> Quantile.of(IntStream.of(present).mapToDouble(i -> cloud.positions[3 * i + c]), 0.5));
    double reach = 1.5 * wall.shot.reach();
    int[] lump =
        IntStream.of(present)
            .filter(i -> Vectors.squaredDistance(cloud.position(i), middle) <= reach * reach)
            .toArray();
    if (2 * lump.length <= own.length || standing.isEmpty()) {
      return new int[0];
    }
    DoubleSummaryStatistics depths =
        IntStream.of(lump).mapToDouble(i -> place(i)[2]).summaryStatistics();
    // The far parts of a vessel lie deeper too, but do not hold it.
    double[] at = centre(nose(lump));
    double near = wall.shot.diameter() + wall.link;
    double deepest =
        standing.stream()
            .filter(k -> Math.hypot(places[3 * k] - at[0], places[3 * k + 1] - at[1]) < near)
            .mapToDouble(k -> places[3 * k + 2])
            .max()
            .orElse(wall.back);
    boolean inside =
        depths.getMax() > wall.aim[2] - wall.link
            && depths.getMin() < deepest
            && IntStream.of(lump).filter(i -> isWithin(place(i))).count() > 0.1 * lump.length;
    return inside ? lump : new int[0];
  }

  /**
   * Returns the deepest particles of a projectile, for one diameter of its length: all of a ball,
   * and the tip of a rod.
   */
  int[] nose(int[] core) {
    double share = wall.shot.diameter() / wall.shot.length();
    double least =
        Quantile.of(IntStream.of(core).mapToDouble(i -> place(i)[2]), share > 0.7 ? 0 : 1 - share);
    return IntStream.of(core).filter(i -> place(i)[2] >= least).toArray();
  }

  double[] centre(int[] particles) {
    double[] middle = new double[3];
    IntStream.of(particles).forEach(i -> Loops.add(middle, 1.0 / particles.length, place(i)));
    return middle;
  }

  /**
   * Returns how much of the wall still stands ahead of the projectile, as a share of what was under
   * the aim.
   */
  double cover(int[] core) {
    double[] middle = centre(nose(core));
    double radius = Math.max(wall.shot.diameter() / 3, wall.spacing);
    long ahead =
        standing.stream()
            .filter(
                k ->
                    places[3 * k + 2] > middle[2]
                        && Math.hypot(places[3 * k] - middle[0], places[3 * k + 1] - middle[1])
                            <= radius)
            .count();
    return (double) ahead
        / Math.max(
            1,
            IntStream.range(0, wall.members.length).filter(k -> wall.offAim(k) <= radius).count());
  }

  /** Returns the members behind the back that fly along with some particles. */
  BitSet flyingWith(int[] particles) {
    double speed = speed(particles);
    var flying = new BitSet();
    standing.stream()
        .filter(k -> places[3 * k + 2] > wall.back && velocity(wall.members[k])[2] > speed / 2)
        .forEach(flying::set);
    return flying;
  }

  /**
   * Tells whether a place is clearly inside the outline. The rim counts where the shot meets it, as
   * at a plane of symmetry.
   */
  boolean isWithin(double[] place) {
    int column = faces.column(place[0], place[1]);
    // The lips of a chipped rim stand out, and would make a wall seem wider than it is.
    return wall.isAtAim(place[0], place[1])
        || (wall.covers(place)
            && (wall.isOnPath(place)
                || (wall.faces.encloses(column)
                    && (standing.isEmpty() || faces.encloses(column)))));
  }

  /**
   * Tells whether a particle has left by the back: it is behind the wall, no bulge holds it, and it
   * did not go round.
   *
   * @param elapsed how far back in time its flight may be traced
   * @param open whether the wall has a hole, by which a particle that has since bounced will have
   *     come
   */
  boolean hasPassed(int particle, double elapsed, boolean open) {
    double[] at = place(particle);
    if (isBehind(particle)) {
      double[] heading = velocity(particle);
      double flight = (at[2] - back(at)) / heading[2];
      if ((flight > 0 && flight <= elapsed)
          ? leftByTheBack(at, heading, flight, open)
          : (open || isWithin(at))) {
        return true;
      }
    }
    // What flew out early left a wall that had not turned yet.
    double[] unturned = unturned(particle);
    double[] heading =
        Matrices.multiply(wall.axes, Vectors.plus(cloud.velocity(particle), -1, velocity));
    double flight = (unturned[2] - back(unturned)) / heading[2];
    return heading[2] > wall.criteria.moving() * wall.impactSpeed()
        && flight > 0
        && flight <= elapsed
        && Vectors.norm(Vectors.plus(at, -1, restCentre)) > radius + wall.link
        && leftByTheBack(unturned, heading, flight, open);
  }

  private boolean leftByTheBack(double[] at, double[] heading, double flight, boolean open) {
    double[] exit = Vectors.plus(at, -flight, heading);
    return (isWithin(exit) || (open && !wall.faces.isEmpty(faces.column(exit[0], exit[1]))))
        && IntStream.rangeClosed(0, 8)
            .noneMatch(step -> isBefore(Vectors.plus(at, -flight * step / 8, heading)));
  }

  private double[] unturned(int particle) {
    return settle(Matrices.multiply(wall.axes, cloud.position(particle)), Matrices.identity(3));
  }

  /** Tells whether a particle is behind the back, and not in a bulge. */
  boolean isBehind(int particle) {
    double[] at = place(particle);
    // A wall that spins after a glancing blow turns its back on the ricochet.
    return at[2] > back(at) + wall.spacing / 2
        && !(at[2] < faces.back(faces.column(at[0], at[1])) + wall.link)
        && unturned(particle)[2] > back(at) + wall.spacing / 2;
  }

  private double back(double[] place) {
    int column = faces.column(place[0], place[1]);
    return wall.faces.isEmpty(column) ? wall.back : wall.faces.back(column);
  }

  /** What slides off a dome gets deeper than its apex, but stays outside. */
  private boolean isBefore(double[] place) {
    int column = faces.column(place[0], place[1]);
    return !wall.faces.isEmpty(column) && place[2] < wall.faces.front(column);
  }

  /** Returns how far the deepest part of the front has sunk, with any bulge. */
  double craterDepth() {
    return IntStream.range(0, faces.columns())
        .filter(column -> !wall.faces.isEmpty(column) && isWithin(faces.middle(column)))
        .mapToDouble(column -> faces.front(column) - wall.faces.front(column))
        .filter(Double::isFinite)
        .reduce(0, Math::max);
  }
}
