package org.onlydense.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.onlydense.io.format.Grids;
import org.onlydense.io.format.bindings.Bindings;

/** Small runs for tests, as ASCII XML written here and not by the code under test. */
public final class SampleRuns {
  public static final Path FIXTURES = Path.of("..", "test-data", "formats");
  public static final int SIZE = 216;
  public static final double DT = 0.125;

  private SampleRuns() {}

  /** Skips a test without VTK's bindings, or fails it under -Donlydense.requireVtk=true. */
  public static void needVtk() {
    if (Boolean.getBoolean("onlydense.requireVtk")) {
      assertThat(Bindings.version()).as("VTK's Java bindings").isPresent();
    }
    Assumptions.assumeTrue(Bindings.version().isPresent(), "VTK's Java bindings are not installed");
  }

  /** Copies a folder of fixtures into another, and returns that. */
  public static Path copy(String fixture, Path folder) throws IOException {
    for (File file : FIXTURES.resolve(fixture).toFile().listFiles()) {
      Files.copy(file.toPath(), folder.resolve(file.getName()));
    }
    return folder;
  }

  public static ParticleRun open(Path input) {
    return ParticleRun.open(input.toString(), ReadOptions.defaults());
  }

  /** Particles start on a 6 x 6 x 6 lattice, which shears as it moves. */
  public static double start(int particle, int axis) {
    return Grids.index(particle, axis, new int[] {6, 6, Integer.MAX_VALUE});
  }

  public static double velocity(int particle, int axis) {
    return axis == 0 ? 1 + start(particle, 1) / 4 : axis == 1 ? -0.5 : 0;
  }

  public static int[] all() {
    return IntStream.range(0, SIZE).toArray();
  }

  public static int[] shuffled(long seed) {
    List<Integer> rows = new ArrayList<>(IntStream.range(0, SIZE).boxed().toList());
    Collections.shuffle(rows, new Random(seed));
    return rows.stream().mapToInt(row -> row).toArray();
  }

  public static String array(
      String name, String type, int components, int[] rows, IntFunction<Object> tuple) {
    return "<DataArray type='%s' Name='%s' NumberOfComponents='%d' format='ascii'>%s</DataArray>"
        .formatted(
            type,
            name,
            components,
            Arrays.stream(rows)
                .mapToObj(i -> String.valueOf(tuple.apply(i)))
                .collect(Collectors.joining(" ")));
  }

  public static String ids(int[] rows) {
    return array("id", "Int32", 1, rows, i -> i + 1);
  }

  public static String velocities(int[] rows) {
    return array("velocity", "Float32", 3, rows, i -> velocity(i, 0) + " " + velocity(i, 1) + " 0");
  }

  public static String position(int particle, double time) {
    return IntStream.range(0, 3)
        .mapToObj(a -> "" + (start(particle, a) + time * velocity(particle, a)))
        .collect(Collectors.joining(" "));
  }

  public static String vtp(int[] rows, IntFunction<Object> point, String... arrays) {
    return "<VTKFile type='PolyData'><PolyData><Piece NumberOfPoints='%d'><Points>%s</Points><PointData>%s</PointData></Piece></PolyData></VTKFile>"
        .formatted(
            rows.length, array("Points", "Float64", 3, rows, point), String.join("", arrays));
  }

  /** Returns the given particles at frame {@code step}. */
  public static String frame(int step, int[] rows, String... arrays) {
    return vtp(rows, i -> position(i, step * DT), arrays);
  }

  /** Returns shuffled particles with ids and velocities. */
  public static String frame(int step) {
    int[] rows = shuffled(step);
    return frame(step, rows, ids(rows), velocities(rows));
  }

  /** Writes f_0.vtp and so on, and returns the folder. */
  public static Path series(Path folder, int frames, IntFunction<String> frame) {
    IntStream.range(0, frames)
        .forEach(step -> write(folder.resolve("f_" + step + ".vtp"), frame.apply(step)));
    return folder;
  }

  /** Writes an index from entries like "0.5 a.vtp" or "0.5 a.vtp 1", where 1 is the part. */
  public static Path pvd(Path file, String... entries) {
    String sets =
        Stream.of(entries)
            .map(entry -> entry.split(" "))
            .map(
                e ->
                    "<DataSet timestep='%s' file='%s' %s/>"
                        .formatted(e[0], e[1], e.length > 2 ? "part='" + e[2] + "'" : ""))
            .collect(Collectors.joining("\n"));
    return write(
        file, "<VTKFile type='Collection'><Collection>" + sets + "</Collection></VTKFile>");
  }

  public static Path write(Path file, String text) {
    try {
      Files.createDirectories(file.getParent());
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Checks that a frame of the run is the lattice at frame {@code step}. */
  public static void assertMoved(ParticleRun run, int frame, int step) {
    ParticleState state = run.read(frame, List.of());
    float[] expected = new float[3 * SIZE];
    for (int i = 0; i < expected.length; i++) {
      expected[i] =
          state.absent().get(i / 3) ? 0 : (float) (step * DT * velocity(i / 3, i % 3) + 0.0);
    }
    assertThat(state.displacement()).containsExactly(expected);
  }

  /** Returns a frame with an array of every type, filled with random bits. */
  public static Frame random(long seed, int size) {
    var random = new Random(seed);
    List<DataArray> arrays = new ArrayList<>();
    for (ValueType type : ValueType.values()) {
      int components = 1 + random.nextInt(4);
      byte[] bytes = new byte[size * components * type.bytes()];
      random.nextBytes(bytes);
      DataArray array = DataArray.ofBytes("a " + type, type, components, bytes);
      // Multiples of 1/8 survive the six digits of VTK's text files.
      DataArray real =
          DataArray.of(
              array.name(),
              components,
              random.ints(array.length(), -800, 800).mapToDouble(i -> i / 8.0).toArray());
      arrays.add(
          type.isInteger()
              ? array
              : type == ValueType.FLOAT64
                  ? real
                  : DataArray.of(array.name(), components, real.toFloats()));
    }
    DataArray points =
        DataArray.of(
            "Points", 3, random.ints(3L * size, -800, 800).mapToDouble(i -> i / 8.0).toArray());
    return Frame.of(points, arrays, List.of(DataArray.of("cycle", 2, new int[] {7, 8})));
  }

  public static void assertSame(Frame actual, Frame expected) {
    assertThat(Arrays.mismatch(actual.points().toDoubles(), expected.points().toDoubles()))
        .as("first wrong coordinate")
        .isEqualTo(-1);
    assertThat(actual.pointArrays()).hasSameSizeAs(expected.pointArrays());
    for (DataArray array : expected.pointArrays()) {
      DataArray found = actual.pointArray(array.name()).orElseThrow();
      assertThat(found).hasToString(array.toString());
      assertThat(Arrays.mismatch(found.toBytes(), array.toBytes())).as(array.name()).isEqualTo(-1);
    }
  }

  /** Writes frames at times 0, 1, ... and returns the index. */
  public static Path save(Path folder, WriteOptions options, Frame... frames) throws IOException {
    try (SeriesWriter writer = SeriesWriter.create(folder, options, List.of())) {
      for (int i = 0; i < frames.length; i++) {
        writer.add(i, frames[i]);
      }
      return writer.commit();
    }
  }

  /** Returns every combination of format and compression that can be written. */
  public static List<WriteOptions> writable() {
    List<WriteOptions> all = new ArrayList<>();
    for (WriteOptions.Format format : WriteOptions.Format.values()) {
      int compressions =
          format == WriteOptions.Format.VTK ? 1 : format == WriteOptions.Format.VTKHDF ? 2 : 4;
      Stream.of(WriteOptions.Compression.values())
          .limit(compressions)
          .forEach(c -> all.add(new WriteOptions(format, c)));
    }
    return all;
  }
}
