package org.onlydense.workflow.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A cube of 27 particles that flies along x, as a solver's tables. */
final class Cubes {
  static final String FAST = " --basis pod --dynamics linear";
  static final String BOUNDED = FAST + " --fields all --max-error 0.1%";
  static final String HEADER = "time,id,x,y,z,vx,vy,vz,heat\n";

  private Cubes() {}

  static String rows(int frame, double speed) {
    var rows = new StringBuilder();
    for (int i = 0; i < 27; i++) {
      rows.append(
          "%s,%s,%s,%s,%s,%s,0,0,%s\n"
              .formatted(
                  frame, i, i % 3 + speed * frame, i / 3 % 3, i / 9, speed, Math.sin(frame + i)));
    }
    return rows.toString();
  }

  static void write(Path folder, double speed, int frames) throws IOException {
    Files.createDirectories(folder);
    for (int j = 0; j < frames; j++) {
      Files.writeString(folder.resolve("p_" + j + ".csv"), HEADER + rows(j, speed));
    }
  }

  /** Adds an index of the frames. */
  static void index(Path folder, int frames) throws IOException {
    var text = new StringBuilder("<VTKFile type=\"Collection\"><Collection>");
    for (int j = 0; j < frames; j++) {
      text.append("<DataSet timestep=\"%d\" file=\"p_%<d.csv\"/>".formatted(j));
    }
    Files.writeString(folder.resolve("run.pvd"), text + "</Collection></VTKFile>");
  }

  static void shots(Path file, String speed) throws IOException {
    var table = new StringBuilder(speed + ",lane,perforated\n");
    for (int k = 0; k < 8; k++) {
      table.append("%d,%d,%d\n".formatted(500 + 50 * k, k % 3, k / 4));
    }
    Files.writeString(file, table);
  }
}
