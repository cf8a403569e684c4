import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.onlydense.io.DataArray;
import org.onlydense.io.Frame;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ParticleState;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import vtk.vtkFloatArray;
import vtk.vtkIntArray;
import vtk.vtkObjectBase;
import vtk.vtkPolyData;
import vtk.vtkPolyDataReader;
import vtk.vtkPolyDataWriter;
import vtk.vtkXMLPolyDataReader;
import vtk.vtkXMLPolyDataWriter;

/**
 * Reads the same files with OnlyDense and with VTK's bindings, in turn, and prints median times.
 * Both sides end with displacement and velocity in id order, which must be equal.
 */
public final class ReadingBenchmark {
  private static final int FRAMES = 2;
  private static final int SIDE = 107;
  private static final long NANOS_PER_ENCODING = 3_000_000_000L;
  private static final List<String> ENCODINGS =
      List.of("raw", "base64", "zlib", "lz4", "lzma", "ascii", "legacy-binary", "legacy-ascii");

  public static void main(String[] arguments) throws IOException {
    for (String module :
        "CommonCore CommonDataModel CommonExecutionModel IOXML IOLegacy".split(" ")) {
      System.loadLibrary("vtk" + module + "Java");
    }
    Path scratch = Path.of(arguments[0]);
    if (!Files.exists(scratch.resolve("long/run.pvd"))) {
      prepare(scratch, arguments.length > 1 ? stored(arguments[1]) : ReadingBenchmark::generated);
      System.out.println("Wrote the files; call again to time them.");
      return;
    }
    System.out.println("| encoding | MB per frame | OnlyDense, ms | VTK bindings, ms | ratio |");
    System.out.println("|---|---|---|---|---|");
    compare(scratch, "raw"); // warms up the compiler and the heap
    for (String encoding : ENCODINGS) {
      System.out.println(compare(scratch, encoding));
    }
    for (String input : List.of("long/run.pvd", "long/*.vtp")) {
      long start = System.nanoTime();
      int frames = open(scratch.resolve(input)).frames();
      print("%nOpening %s, %d frames: %.2f s", input, frames, (System.nanoTime() - start) / 1e9);
    }
  }

  private static ParticleRun open(Path input) {
    return ParticleRun.open(input.toString(), ReadOptions.defaults());
  }

  private static String compare(Path scratch, String encoding) throws IOException {
    ParticleRun run = open(scratch.resolve(encoding));
    float[] reference = DataArray.of("", 3, run.reference()).toFloats();
    long[] ids = run.ids();
    int[] slotOf = new int[(int) ids[ids.length - 1] + 1];
    IntStream.range(0, ids.length).forEach(slot -> slotOf[(int) ids[slot]] = slot);
    List<Double> ours = new ArrayList<>();
    List<Double> theirs = new ArrayList<>();
    long end = System.nanoTime() + NANOS_PER_ENCODING;
    for (int i = 0; i < 3 || System.nanoTime() < end; i++) {
      long start = System.nanoTime();
      ParticleState state = run.read(i % FRAMES, List.of("velocity"));
      long middle = System.nanoTime();
      float[][] expected = withVtk(file(scratch, encoding, i % FRAMES), slotOf, reference);
      theirs.add((System.nanoTime() - middle) / 1e6);
      ours.add((middle - start) / 1e6);
      if (!Arrays.equals(state.displacement(), expected[0])
          || !Arrays.equals(state.field("velocity"), expected[1])) {
        throw new AssertionError(encoding + ": the readers disagree");
      }
    }
    double size = Files.size(file(scratch, encoding, 1)) / 1e6;
    return String.format(
        Locale.ROOT,
        "| %s | %.0f | %.0f | %.0f | %.1f |",
        encoding,
        size,
        median(ours),
        median(theirs),
        median(theirs) / median(ours));
  }

  /** As fast as the bindings allow: unused arrays off, bulk copies, a table of ids, no checks. */
  private static float[][] withVtk(Path file, int[] slotOf, float[] reference) {
    vtkPolyData data = read(file, false);
    float[] points = ((vtkFloatArray) data.GetPoints().GetData()).GetJavaArray();
    float[] stored = ((vtkFloatArray) data.GetPointData().GetArray("velocity")).GetJavaArray();
    int[] ids = ((vtkIntArray) data.GetPointData().GetArray("id")).GetJavaArray();
    vtkObjectBase.JAVA_OBJECT_MANAGER.deleteAll();
    float[] displacement = new float[reference.length];
    float[] velocity = new float[reference.length];
    for (int row = 0; row < reference.length / 3; row++) {
      int to = 3 * slotOf[ids[row]];
      for (int axis = 0; axis < 3; axis++) {
        displacement[to + axis] = points[3 * row + axis] - reference[to + axis];
        velocity[to + axis] = stored[3 * row + axis];
      }
    }
    return new float[][] {displacement, velocity};
  }

  private static vtkPolyData read(Path file, boolean allArrays) {
    if (file.toString().endsWith(".vtk")) {
      var reader = new vtkPolyDataReader();
      reader.SetFileName(file.toString());
      reader.Update();
      return reader.GetOutput();
    }
    var reader = new vtkXMLPolyDataReader();
    reader.SetFileName(file.toString());
    reader.SetPointArrayStatus("material", allArrays ? 1 : 0);
    reader.Update();
    return reader.GetOutput();
  }

  private static Path file(Path scratch, String encoding, int frame) {
    return scratch
        .resolve(encoding)
        .resolve(frame + (encoding.startsWith("legacy") ? ".vtk" : ".vtp"));
  }

  /** VTK writes the files that are timed. They have no cells, which only VTK would read. */
  private static void prepare(Path scratch, IntFunction<Frame> frames) throws IOException {
    save(scratch.resolve("source"), FRAMES, frames);
    for (String encoding : ENCODINGS) {
      Files.createDirectories(scratch.resolve(encoding));
      for (int frame = 0; frame < FRAMES; frame++) {
        vtkPolyData data = read(scratch.resolve("source/run_000" + frame + ".vtp"), true);
        data.SetVerts(null);
        write(data, file(scratch, encoding, frame).toString(), encoding);
      }
    }
    Frame small = frames.apply(0).select(IntStream.range(0, 100).toArray());
    save(scratch.resolve("long"), 10_000, frame -> small);
  }

  private static void save(Path folder, int count, IntFunction<Frame> frames) throws IOException {
    try (var writer = SeriesWriter.create(folder, WriteOptions.defaults(), List.of())) {
      for (int frame = 0; frame < count; frame++) {
        writer.add(frame, frames.apply(frame));
      }
      writer.commit();
    }
  }

  private static void write(vtkPolyData data, String file, String encoding) {
    if (encoding.startsWith("legacy")) {
      var writer = new vtkPolyDataWriter();
      writer.SetFileType(encoding.endsWith("ascii") ? 1 : 2);
      writer.SetFileName(file);
      writer.SetInputData(data);
      writer.Write();
      return;
    }
    var writer = new vtkXMLPolyDataWriter();
    writer.SetDataMode(encoding.equals("ascii") ? 0 : encoding.equals("base64") ? 1 : 2);
    writer.EncodeAppendedDataOff();
    writer.SetCompressorType(List.of("zlib", "lz4", "lzma").indexOf(encoding) + 1);
    writer.SetFileName(file);
    writer.SetInputData(data);
    writer.Write();
  }

  /** Two frames from the middle of a run, where the particles have moved and been re-sorted. */
  private static IntFunction<Frame> stored(String input) {
    ParticleRun run = open(Path.of(input));
    return frame -> run.raw((run.frames() - 1) / 2 + frame);
  }

  private static Frame generated(int frame) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, SIDE * SIDE * SIDE).boxed().toList());
    Collections.shuffle(order, new Random(frame));
    int[] ids = order.stream().mapToInt(id -> id).toArray();
    float[] points = new float[3 * ids.length];
    float[] velocity = new float[points.length];
    for (int i = 0; i < points.length; i++) {
      int id = ids[i / 3];
      int lattice = i % 3 == 0 ? id % SIDE : i % 3 == 1 ? id / SIDE % SIDE : id / SIDE / SIDE;
      velocity[i] = (float) (0.1 * Math.sin(id + i % 3));
      points[i] = lattice + (frame + 1) * velocity[i];
    }
    List<DataArray> arrays =
        List.of(
            DataArray.of("id", 1, ids),
            DataArray.of("material", 1, Arrays.stream(ids).map(id -> id / 1_000_000).toArray()),
            DataArray.of("velocity", 3, velocity));
    return Frame.of(DataArray.of("Points", 3, points), arrays, List.of());
  }

  private static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
