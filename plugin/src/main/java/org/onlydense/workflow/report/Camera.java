package org.onlydense.workflow.report;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.onlydense.rom.data.Body;

/**
 * Draws particles as seen along an axis. A solid body is cut in half by its reference positions,
 * since most of an impact happens inside it.
 */
final class Camera {
  private static final int PIXELS = 480;
  private static final double MARGIN = 1.08;
  private static final double MOST_OBLONG = 2.5;

  static {
    // Keeps the JDK from looking for a display when it first touches an image.
    System.getProperties().putIfAbsent("java.awt.headless", "true");
  }

  private final double[] reference;
  private final int depth;
  private final int[] axes;
  private final double cut;
  private final double[] centre = new double[2];
  private final int[] size = new int[2];
  private final double zoom;
  private final double radius;

  /** Frames the body in its reference shape and at all of the given displacements. */
  Camera(Body body, int depth, List<float[]> displacements) {
    this.reference = body.positions();
    this.depth = depth;
    this.axes = IntStream.range(0, 3).filter(axis -> axis != depth).toArray();
    double[] box = body.bounds();
    double[] span = new double[2];
    for (int a = 0; a < 2; a++) {
      int axis = axes[a];
      double low = box[axis];
      double high = box[3 + axis];
      for (float[] displacement : displacements) {
        float[] moved = new float[body.size()];
        for (int i = 0; i < moved.length; i++) {
          moved[i] = (float) (reference[3 * i + axis] - box[axis] + displacement[3 * i + axis]);
        }
        double[] ends = Scale.ends(List.of(moved));
        low = Math.min(low, box[axis] + ends[0]);
        high = Math.max(high, box[axis] + ends[1]);
      }
      centre[a] = (low + high) / 2;
      span[a] = MARGIN * (high - low);
    }
    double longest = Math.max(span[0], span[1]);
    zoom = longest > 0 ? PIXELS / longest : 1;
    Arrays.setAll(size, a -> (int) Math.max(PIXELS / MOST_OBLONG, zoom * span[a]));
    radius = Math.max(0.8, Math.min(24, 0.6 * zoom * body.spacing()));
    boolean solid = box[3 + depth] - box[depth] > 1e-4 * longest;
    cut = solid ? (box[depth] + box[3 + depth]) / 2 : Double.POSITIVE_INFINITY;
  }

  /** Returns the axis along which the body moves least, and among equals is thinnest. */
  static int quietAxis(Body body, List<float[]> displacements) {
    double[] box = body.bounds();
    double[] motion = new double[3];
    Arrays.setAll(motion, axis -> 1e-6 * (box[3 + axis] - box[axis]));
    for (float[] displacement : displacements) {
      for (int i = 0; i < displacement.length; i++) {
        motion[i % 3] += Math.abs(displacement[i]) / (double) body.size();
      }
    }
    return IntStream.of(2, 1, 0)
        .boxed()
        .min(Comparator.comparingDouble(a -> motion[a]))
        .orElseThrow();
  }

  String viewpoint() {
    return "%c runs to the right and %c upward%s"
        .formatted(
            "xyz".charAt(axes[0]),
            "xyz".charAt(axes[1]),
            Double.isFinite(cut) ? "; the near half of the body is cut away" : "");
  }

  /** Returns a PNG in Base64. Particles whose value is NaN are left out. */
  String draw(float[] displacement, float[] values, Scale scale) {
    byte[] levels = new byte[size[0] * size[1]];
    double[] nearest = new double[levels.length];
    Arrays.fill(nearest, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < values.length; i++) {
      double height = reference[3 * i + depth];
      if (height > cut || Float.isNaN(values[i])) {
        continue;
      }
      double x = pixel(i, 0, displacement);
      double y = size[1] - pixel(i, 1, displacement);
      byte level = scale.level(values[i]);
      for (int row = first(y); row <= Math.min(size[1] - 1, y + radius); row++) {
        for (int column = first(x); column <= Math.min(size[0] - 1, x + radius); column++) {
          // Within one layer, a pixel goes to the particle whose centre is closest.
          double rank =
              zoom * height - 1e-2 * ((row - y) * (row - y) + (column - x) * (column - x));
          int at = row * size[0] + column;
          if (rank > nearest[at]) {
            nearest[at] = rank;
            levels[at] = level;
          }
        }
      }
    }
    return png(levels, size, scale.palette());
  }

  private double pixel(int particle, int a, float[] displacement) {
    int index = 3 * particle + axes[a];
    return size[a] / 2.0 + zoom * (reference[index] + displacement[index] - centre[a]);
  }

  private int first(double middle) {
    return (int) Math.max(0, Math.ceil(middle - radius));
  }

  /** Returns a PNG in Base64, from its rows of levels and its width and height. */
  static String png(byte[] levels, int[] size, Palette palette) {
    var image =
        new BufferedImage(size[0], size[1], BufferedImage.TYPE_BYTE_INDEXED, palette.colours());
    image.getRaster().setDataElements(0, 0, size[0], size[1], levels);
    var bytes = new ByteArrayOutputStream();
    try (var stream = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", stream);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }
}
