<project xmlns="http://maven.apache.org/POM/4.0.0">
  <!-- Only names the version of Checkstyle that .ci/run uses. -->
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.jarward</groupId>
  <artifactId>checkstyle</artifactId>
  <version>1</version>
  <dependencies>
    <dependency><groupId>com.puppycrawl.tools</groupId><artifactId>checkstyle</artifactId><version>10.21.4</version></dependency>
  </dependencies>
</project>
