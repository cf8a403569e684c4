package org.onlydense.rom.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Kind;
import org.onlydense.rom.measure.Quantity.Owner;

/**
 * Reads from a run's particles what its shots do to each wall. It needs no plane, and a shot may
 * come at any angle, in 2-D or 3-D.
 */
public final class Perforation {
  /** A wall is judged against so many projectiles, one at a time. */
  private static final int MOST_SHOTS = 16;

  /** Particles in all the frames that are searched for what has left a lone wall. */
  private static final int FOLLOWED = 2_000_000;

  /**
   * The outcomes in one frame.
   *
   * @param quantities by name; NaN for what is not known, and for a body that is no wall
   * @param doubts why each wall that is not settled is not
   * @param held the particles that the walls keep, which will cross no plane
   */
  public record Verdicts(Map<String, Double> quantities, Map<Owner, String> doubts, BitSet held) {}

  /** One wall, as one shot meets it. */
  private record View(Owner owner, Wall wall, Exits exits) {}

  private final List<View> views = new ArrayList<>();
  private final Set<Owner> owners = new LinkedHashSet<>();
  private final Set<Owner> crowded = new HashSet<>();
  private final List<String> notes = new ArrayList<>();
  private final Criteria criteria;
  private final double[] times;
  private final DoubleFunction<Cloud> frames;
  private double[] volumes = new double[0];
  private Cloud lastSeen;
  private double followed;
  private @Nullable Moment latest;

  /**
   * Prepares for a run.
   *
   * @param bodies for each particle, the N of its {@code bodyN}
   * @param times those of the run's frames
   * @param frames gives the particles at one of them, with velocities
   */
  public Perforation(
      int[] bodies, double[] times, DoubleFunction<Cloud> frames, Criteria criteria) {
    this.times = times;
    this.frames = frames;
    this.criteria = criteria;
    Cloud first = frames.apply(times[0]);
    lastSeen = first;
    followed = times[0];
    int[] numbers = Gauge.distinct(bodies);
    if (numbers.length > Lumps.MOST) {
      notes.add("no outcome is read from a run of more than %d bodies".formatted(Lumps.MOST));
      return;
    }
    Map<Integer, int[]> parts = new LinkedHashMap<>();
    for (int number : numbers) {
      int[] members =
          IntStream.range(0, bodies.length)
              .filter(i -> bodies[i] == number && !first.absent.get(i))
              .toArray();
      if (members.length > 0) {
        parts.put(number, members);
      }
    }
    if (parts.values().stream()
            .map(part -> Arrays.toString(first.meanVelocity(part)))
            .distinct()
            .count()
        > 1) {
      var lumps = new Lumps(first, parts, criteria);
      volumes = lumps.volumes;
      prepare(first, new Scene(first, lumps, criteria), numbers);
    }
    if (views.isEmpty()) {
      notes.add("no outcome is read, since in the first frame no body flies at another");
    }
  }

  private void prepare(Cloud first, Scene scene, int[] numbers) {
    if (scene.targets.isEmpty()) {
      return;
    }
    IntStream.of(numbers).forEach(number -> owners.add(new Owner(Kind.BODY, number)));
    Map<Wall, Owner> walls = new LinkedHashMap<>();
    int free = numbers[numbers.length - 1] + 1;
    for (Scene.Target target : scene.targets) {
      var body = new Owner(Kind.BODY, target.lump().body());
      Owner owner = walls.containsValue(body) ? new Owner(Kind.BODY, free++) : body;
      if (owners.add(owner)) {
        notes.add(
            "%s has separate pieces, and each is a wall: its outcome is that of the one that is met first, and the piece at (%s) has that of %s"
                .formatted(
                    body,
                    Arrays.stream(target.lump().centre())
                        .mapToObj(
                            x ->
                                Float.toString(
                                    (float)
                                        (target.lump().spacing()
                                            * Math.rint(x / target.lump().spacing()))))
                        .collect(Collectors.joining(", ")),
                    owner));
      }
      List<Shot> shots = target.shots().stream().limit(MOST_SHOTS).toList();
      if (target.shots().size() > MOST_SHOTS) {
        crowded.add(owner);
      }
      var apart = new BitSet();
      shots.forEach(shot -> IntStream.of(shot.particles()).forEach(apart::set));
      shots.forEach(
          shot -> walls.put(new Wall(first, target.lump(), shot, apart, criteria), owner));
    }
    walls.forEach(
        (wall, owner) ->
            views.add(
                new View(
                    owner,
                    wall,
                    new Exits(wall, walls.keySet().stream().filter(wall::shields).toList()))));
  }

  /** Tells whether the first frame shows a shot at a wall. If not, there are no outcomes. */
  public boolean hasShot() {
    return !views.isEmpty();
  }

  /** Says why there are no outcomes, or how walls are named. */
  public List<String> notes() {
    return notes;
  }

  /**
   * Tells whether one of the frames must be followed even if no particle has vanished. Before
   * another wall all are, and else as many as take a second or two.
   */
  public boolean needs(int frame) {
    long stride = 1 + (long) times.length * lastSeen.size() / FOLLOWED;
    return frame % stride == 0 || views.stream().anyMatch(view -> view.exits.needsEveryFrame());
  }

  /**
   * Takes in the run's next frame, so that what passes a wall and then vanishes, or strikes
   * another, stays counted.
   */
  public void follow(double time, Cloud cloud) {
    Moment moment = moment(time, cloud);
    lastSeen = moment.lastSeen();
    followed = time;
    latest = moment;
    if (needs(Vectors.floorIndex(times, time))) {
      views.forEach(view -> view.exits.follow(moment));
    }
  }

  private Moment moment(double time, Cloud cloud) {
    double elapsed = time - times[0];
    double earlier =
        times[Vectors.floorIndex(times, time - (1 - 1e-6) * criteria.window() * elapsed)];

    // What has vanished keeps its place as the walls see it.
    double[] drift = views.isEmpty() ? new double[3] : views.get(0).wall.lump.velocity();
    return new Moment(
        cloud,
        cloud.filledFrom(lastSeen, Vectors.times(time - followed, drift)),
        elapsed,
        () -> frames.apply(earlier),
        time - earlier);
  }

  /** Judges the frame that was followed last, or a time before the next. */
  public Verdicts read(double time, Cloud cloud) {
    Moment moment = latest != null && time == followed ? latest : moment(time, cloud);
    Map<Owner, Outcome> outcomes = new LinkedHashMap<>();
    List<Doubts> inDoubt = new ArrayList<>();
    for (View view : views) {
      Penetration found = moment.penetration(view.wall);
      Outcome outcome =
          outcomes.computeIfAbsent(view.owner, unused -> new Outcome(moment.lastSeen()));
      outcome.add(found, view.exits, moment);
      var doubts = new Doubts(found, moment, volumes);
      inDoubt.add(doubts);
      if (!outcome.isPerforated()) {
        doubts.ofWall().ifPresent(outcome::doubt);
      }
      if (crowded.contains(view.owner)) {
        outcome.doubt("more than %d projectiles fly at it".formatted(MOST_SHOTS));
      }
    }
    IntFunction<Outcome> outcome = v -> Objects.requireNonNull(outcomes.get(views.get(v).owner));
    IntFunction<BitSet> keeps =
        v ->
            inDoubt.get(v).held(!outcome.apply(v).isFailed() && outcome.apply(v).doubt().isEmpty());
    List<BitSet> kept = IntStream.range(0, views.size()).mapToObj(keeps).toList();
    var held = new BitSet();
    for (int v = 0; v < views.size(); v++) {
      var sheltered = new BitSet();
      for (int other = 0; other < views.size(); other++) {
        if (views.get(other).wall.shields(views.get(v).wall)) {
          sheltered.or(kept.get(other));
        }
      }
      if (!outcome.apply(v).isPerforated() && inDoubt.get(v).isThreatened(sheltered)) {
        outcome.apply(v).doubt("material is still on its way to it");
      }
      held.or(outcome.apply(v).doubt().isEmpty() ? kept.get(v) : inDoubt.get(v).held(false));
    }
    return verdicts(outcomes, held);
  }

  private Verdicts verdicts(Map<Owner, Outcome> outcomes, BitSet held) {
    Map<String, Double> quantities = new LinkedHashMap<>();
    Map<Owner, String> doubts = new LinkedHashMap<>();
    for (Owner owner : owners) {
      Optional<Outcome> outcome = Optional.ofNullable(outcomes.get(owner));
      double[] values =
          outcome.map(Outcome::values).orElse(Vectors.filled(Aspect.OUTCOMES.size(), Double.NaN));
      for (int k = 0; k < values.length; k++) {
        quantities.put(owner.its(Aspect.OUTCOMES.get(k)).toString(), values[k]);
      }
      outcome.flatMap(Outcome::doubt).ifPresent(reason -> doubts.put(owner, reason));
    }
    return new Verdicts(quantities, doubts, held);
  }
}
