<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.jarward</groupId>
    <artifactId>jarward-plugins</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>jarward-launcher</artifactId>
  <description>Finds and starts the jarward binary for the build plugins</description>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
        <filtering>true</filtering>
      </resource>
    </resources>
  </build>
</project>
