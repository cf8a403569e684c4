<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.onlydense</groupId>
    <artifactId>onlydense-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>onlydense-io-vtk</artifactId>
  <description>Files to particles matched by id, and back</description>

  <dependencies>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
