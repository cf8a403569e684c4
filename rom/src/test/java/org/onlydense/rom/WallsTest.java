package org.onlydense.rom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.forecast.walls.AccelerationFitter;
import org.onlydense.rom.forecast.walls.Flow;
import org.onlydense.rom.forecast.walls.Walls;
import org.onlydense.rom.math.Vectors;

/** Forecasts among walls, on motions in closed form, in any units, orientation and order. */
class WallsTest {
  private static final double GRAVITY = 0.006;
  private static final double SIDE = 40;

  /** Particles in a tank of one layer, whose floor is y = 0 and whose far side is x = 40. */
  private static final class Tank {
    final List<DoubleFunction<double[]>> paths = new ArrayList<>();
    final List<Integer> order = new ArrayList<>();
    final double length;
    final double time;
    final double angle;
    final int movers;

    Tank(long seed, List<DoubleFunction<double[]>> moving) {
      var random = new Random(seed);
      length = Math.pow(10, random.nextInt(7) - 4);
      time = Math.pow(10, random.nextInt(9) - 7);
      angle = 2 * Math.PI * random.nextDouble();
      movers = moving.size();
      paths.addAll(moving);
      IntStream.rangeClosed(-60, 40).forEach(x -> paths.add(t -> new double[] {x, 0}));
      IntStream.rangeClosed(1, 80).forEach(y -> paths.add(t -> new double[] {SIDE, y}));
      IntStream.range(0, paths.size()).forEach(order::add);
      Collections.shuffle(order, random);
    }

    double[] positions(double t) {
      return Vectors.join(
          order.stream()
              .map(i -> turn(paths.get(i).apply(t), angle, length))
              .toArray(double[][]::new));
    }

    static double[] turn(double[] x, double angle, double scale) {
      double cos = scale * Math.cos(angle);
      double sin = scale * Math.sin(angle);
      return new double[] {cos * x[0] - sin * x[1], sin * x[0] + cos * x[1], 0};
    }

    Snapshot frame(int j) {
      return Snapshot.of(
          Vectors.toFloats(Vectors.plus(positions(j), -1, positions(0))),
          Vectors.toFloats(
              Vectors.times(1e4 / time, Vectors.plus(positions(j + 1e-4), -1, positions(j)))));
    }

    Model fit(int frames, DynamicsKind dynamics) {
      double[] times = IntStream.range(0, frames).mapToDouble(j -> j * time).toArray();
      return Model.fit(
          Dataset.of(Body.of(positions(0)), Motions.FIELDS, Run.of("tank", times, this::frame)),
          Motions.quick(BasisKind.POD).dynamics(dynamics),
          Progress.SILENT);
    }

    /** Returns where a forecast has the moving particles, in the tank's own axes and units. */
    List<double[]> at(Forecast forecast, double t) {
      double[] x =
          Vectors.plus(
              positions(0), 1, Vectors.toDoubles(forecast.values(forecast.at(t * time).get(0), 0)));
      return IntStream.range(0, movers)
          .map(order::indexOf)
          .mapToObj(at -> turn(Arrays.copyOfRange(x, 3 * at, 3 * at + 2), -angle, 1 / length))
          .toList();
    }
  }

  private static List<DoubleFunction<double[]>> block(double height) {
    return IntStream.range(0, 36)
        .<DoubleFunction<double[]>>mapToObj(
            i -> t -> new double[] {i % 6 + 0.5 * t, height + i / 6})
        .toList();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void whatSlidesAlongATankStopsAtItsFarSide(long seed, @TempDir Path folder) throws IOException {
    var tank = new Tank(seed, block(1));
    tank.fit(20, DynamicsKind.AUTO).write(folder.resolve("m.odm"));
    Forecast forecast = Model.read(folder.resolve("m.odm")).decoder().forecast(0);
    // A late time first: it must not jump the wall, nor change the earlier ones.
    for (double t : new double[] {5000, 90, 200}) {
      assertThat(tank.at(forecast, t)).allMatch(x -> x[0] > 30 && x[0] < SIDE - 0.3 && x[1] > 0.3);
    }
    assertThat(tank.at(forecast, 40).get(7)).containsExactly(new double[] {21, 2, 0}, within(0.05));
    assertThat(forecast.firstImpact(5000 * tank.time)).isEmpty();
    assertThat(forecast.nextImpact(60 * tank.time)).isEmpty();
    assertThat(forecast.nextImpact(90 * tank.time).orElseThrow() / tank.time).isBetween(68.0, 73.0);
    assertThat(forecast.warnings(90 * tank.time)).anyMatch(text -> text.contains("no bounce"));
    assertThat(forecast.uncertainty(90 * tank.time)[tank.order.indexOf(5)] / tank.length)
        .isCloseTo(11, within(1.0));
  }

  @ParameterizedTest
  @ValueSource(longs = {5, 6, 7})
  void aTankThatNothingHasTouchedIsNoWall(long seed) {
    var tank = new Tank(seed, block(10));
    Forecast forecast = tank.fit(20, DynamicsKind.AUTO).decoder().forecast(0);
    assertThat(forecast.firstImpact(200 * tank.time).orElseThrow() / tank.time)
        .isCloseTo(68, within(0.5));
  }

  @Test
  void whatLandsAtASlantSlidesOnAndLeavesTheEdgeWithoutAJump() {
    List<DoubleFunction<double[]>> blocks =
        new ArrayList<>(
            block(1).stream()
                .<DoubleFunction<double[]>>map(path -> t -> path.apply(0.2 * t))
                .toList());
    IntStream.range(0, 9)
        .forEach(i -> blocks.add(t -> new double[] {i % 3 - 40 - 0.3 * t, 25 + i / 3 - t}));
    var tank = new Tank(12, blocks);
    Forecast forecast = tank.fit(20, DynamicsKind.LINEAR).decoder().forecast(0);
    assertThat(tank.at(forecast, 50).get(36))
        .containsExactly(new double[] {-55, 0.9, 0}, within(0.6));
    for (int t = 50; t < 90; t++) {
      assertThat(Vectors.distance(tank.at(forecast, t).get(36), tank.at(forecast, t + 1).get(36)))
          .isLessThan(1.1);
    }
    assertThat(tank.at(forecast, 90).get(36)[1]).isLessThan(-15);
  }

  /** Grains that fall from rest at many heights, and slide on once they have landed. */
  private static List<DoubleFunction<double[]>> grains() {
    return IntStream.range(0, 60)
        .<DoubleFunction<double[]>>mapToObj(
            i ->
                t ->
                    new double[] {
                      1.5 * i - 57 + 0.05 * t, Math.max(1, 1 + 0.3 * i - GRAVITY * t * t / 2)
                    })
        .toList();
  }

  @ParameterizedTest
  @ValueSource(longs = {8, 9, 10})
  void theWeightIsLearntThoughTheFloorCarriesPartOfIt(long seed) {
    var tank = new Tank(seed, grains());
    Body body = Body.of(tank.positions(0));
    var walls = new BitSet();
    var movers = new BitSet();
    IntStream.range(0, body.size())
        .forEach(i -> (tank.order.get(i) < tank.movers ? movers : walls).set(i));
    float[] start = tank.frame(0).values().get(0);
    var fitter = new AccelerationFitter(body);
    fitter.add(
        new Flow(new Walls(body, walls), body, movers, start, tank.frame(0).values().get(1)),
        start,
        tank.frame(60).values().get(0),
        60 * tank.time);
    assertThat(Tank.turn(fitter.acceleration(), -tank.angle, tank.time * tank.time / tank.length))
        .containsExactly(new double[] {0, -GRAVITY, 0}, within(0.1 * GRAVITY));
  }

  @Test
  void grainsStillInTheAirLandBetterWithTheFlowThanWithout() {
    var tank = new Tank(11, grains());
    ToDoubleFunction<Model> miss =
        model ->
            Vectors.distance(
                Vectors.join(
                    tank.at(model.decoder().forecast(0), 64).stream()
                        .map(x -> Arrays.copyOf(x, 2))
                        .toArray(double[][]::new)),
                Vectors.join(
                    grains().stream().map(path -> path.apply(64)).toArray(double[][]::new)));
    Model model = tank.fit(45, DynamicsKind.AUTO);
    assertThat(model.dynamics().get(0)).contains("a flow among the walls");
    assertThat(miss.applyAsDouble(model))
        .isLessThan(0.7 * miss.applyAsDouble(tank.fit(45, DynamicsKind.LINEAR)));
    assertThat(tank.at(model.decoder().forecast(0), 300)).allMatch(x -> x[1] > 0.3 && x[0] < SIDE);
  }
}
