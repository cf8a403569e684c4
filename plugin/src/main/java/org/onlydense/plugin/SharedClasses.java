package org.onlydense.plugin;

import java.io.File;

/**
 * The program's part in the launcher's class-data sharing. The launcher replaces itself with the
 * JVM, so only the program learns how a start went.
 */
final class SharedClasses {
  private SharedClasses() {}

  /** Deletes an archive that this JVM has refused, so that the launcher makes it again. */
  static void begin() {
    String classes = System.getProperty("onlydense.classes");
    if (classes != null) {
      new File(classes).deleteOnExit();
    }
    String archive = System.getProperty("onlydense.archive");
    if (archive != null && !System.getProperty("java.vm.info", "").contains("sharing")) {
      var file = new File(archive);
      if (file.delete()) {
        new File(file.getParentFile(), "tried").delete();
      }
    }
  }

  /** Keeps the list of the classes that a command has loaded. */
  static void succeeded() {
    String classes = System.getProperty("onlydense.classes");
    if (classes != null) {
      var file = new File(classes);
      String command = file.getName().substring(0, file.getName().indexOf('.'));
      // The launcher looks for lists that are newer than its archive.
      file.setLastModified(System.currentTimeMillis());
      file.renameTo(new File(file.getParentFile(), command.concat(".list")));
    }
  }
}
