package org.onlydense.rom.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures the frames of one run, in order of time. What has crossed a plane depends on every
 * earlier frame, so either {@link #read} them all, or {@link #follow} them all and {@link #look} at
 * some.
 */
public final class Gauge {

  /**
   * What one frame measures.
   *
   * @param quantities by name, such as {@code body2.speed}; NaN where a body has no particles left
   * @param fragments heaviest first
   */
  public record Reading(Map<String, Double> quantities, List<Fragments.Fragment> fragments) {}

  private final int[] numbers;
  private final int[] places;
  private final @Nullable Linking linking;
  private final List<Crossings> crossings;
  private final List<Arrivals> arrivals;
  private List<Load> loads = List.of();

  /**
   * Prepares for a run.
   *
   * @param reference where the particles start, which tells the side of each plane they come from
   * @param bodies for each particle, the N of its {@code bodyN}
   * @param linking null to look for no fragments
   */
  public Gauge(double[] reference, int[] bodies, @Nullable Linking linking, List<Plane> planes) {
    int[] distinct = distinct(bodies);
    numbers = distinct;
    places = new int[bodies.length];
    Arrays.setAll(places, i -> Arrays.binarySearch(distinct, bodies[i]));
    this.linking = linking;
    crossings = planes.stream().map(plane -> new Crossings(plane, reference)).toList();
    arrivals = planes.stream().map(plane -> new Arrivals(plane, reference)).toList();
  }

  static int[] distinct(int[] bodies) {
    // Particles of a body mostly lie together, so few are left to sort.
    return IntStream.range(0, bodies.length)
        .filter(i -> i == 0 || bodies[i] != bodies[i - 1])
        .map(i -> bodies[i])
        .distinct()
        .sorted()
        .toArray();
  }

  public Reading read(Cloud cloud) {
    return read(cloud, cloud.positions);
  }

  /** Measures a frame of a periodic box, whose {@code unwrapped} positions decide the crossings. */
  public Reading read(Cloud cloud, double[] unwrapped) {
    follow(Double.NaN, cloud.at(unwrapped));
    return look(cloud, unwrapped);
  }

  /**
   * Takes in the run's next frame, at its unwrapped positions, and returns the planes' quantities.
   */
  public Map<String, Double> follow(double time, Cloud cloud) {
    requireSize(cloud);
    crossings.forEach(plane -> plane.follow(time, cloud));
    arrivals.forEach(plane -> plane.follow(time, cloud));
    return planes(cloud);
  }

  private void requireSize(Cloud cloud) {
    if (cloud.size() != places.length) {
      throw new IllegalArgumentException(cloud.size() + " particles are not " + places.length);
    }
  }

  private Map<String, Double> planes(Cloud cloud) {
    Map<String, Double> quantities = new LinkedHashMap<>();
    for (int p = 0; p < crossings.size(); p++) {
      crossings.get(p).put("plane" + (p + 1), cloud, quantities);
    }
    return quantities;
  }

  /**
   * Measures the frame that was followed last, or a time before the next. It changes no later
   * reading.
   */
  public Reading look(Cloud cloud, double[] unwrapped) {
    requireSize(cloud);
    Map<String, Double> quantities = new LinkedHashMap<>();
    putBodies(cloud, quantities);
    List<Fragments.Fragment> table = List.of();
    if (linking != null) {
      Fragments fragments = Fragments.of(cloud, linking);
      table = fragments.table();
      fragments.put(table, quantities);
      double spacing = linking.link() / Linking.SPACINGS;
      loads =
          cloud.velocities == null
              ? List.of()
              : arrivals.stream()
                  .map(plane -> plane.load(cloud.at(unwrapped), fragments.numbers(), spacing))
                  .toList();
    }
    quantities.putAll(planes(cloud.at(unwrapped)));
    IntStream.range(0, loads.size()).forEach(p -> loads.get(p).put("load" + (p + 1), quantities));
    return new Reading(quantities, table);
  }

  /**
   * Returns the load on each plane, as the frame that was last looked at foretells it. It takes
   * velocities and a linking.
   */
  public List<Load> loads() {
    return loads;
  }

  private void putBodies(Cloud cloud, Map<String, Double> quantities) {
    BodyTotals[] bodies = new BodyTotals[numbers.length];
    Arrays.setAll(bodies, b -> new BodyTotals(cloud));
    for (int i = 0; i < places.length; i++) {
      if (!cloud.absent.get(i)) {
        bodies[places[i]].add(i);
      }
    }
    var whole = new BodyTotals(cloud);
    Arrays.stream(bodies).forEach(whole::add);
    whole.put("total", quantities);
    for (int b = 0; b < bodies.length; b++) {
      bodies[b].put("body" + numbers[b], quantities);
    }
  }

  /**
   * Returns what is still on its way to each plane, but for the particles that a wall has {@code
   * held}.
   */
  public Map<String, Double> coming(Cloud unwrapped, BitSet held, Criteria criteria) {
    Map<String, Double> quantities = new LinkedHashMap<>();
    for (int p = 0; p < crossings.size(); p++) {
      crossings
          .get(p)
          .putComing(
              new Quantity.Owner(Quantity.Kind.PLANE, p + 1L),
              unwrapped,
              held,
              criteria.creeping(),
              quantities);
    }
    return quantities;
  }
}
