import java.util.Arrays;
import java.util.Random;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/** Prints the median milliseconds to decode a vector field of some particles from 32 modes. */
final class Decode {
  private Decode() {}

  public static void main(String[] arguments) {
    ModeMatrix modes = ModeMatrix.zeros(Integer.parseInt(arguments[0]), 3, 32);
    var random = new Random(0);
    float[] column = Vectors.toFloats(random.doubles(modes.rows()).toArray());
    for (int k = 0; k < modes.modes(); k++) {
      modes.addToColumn(k, column);
    }
    double[] times = new double[40];
    for (int j = 0; j < times.length; j++) {
      double[] coefficients = random.doubles(modes.modes()).toArray();
      long start = System.nanoTime();
      modes.decode(coefficients);
      times[j] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(times);
    System.out.println(times[times.length / 2]);
  }
}
