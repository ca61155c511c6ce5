package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;

/** Databases, directories, script engines and other hosts: what they answer is no input. */
@Mockup(
        value = {
            "java.sql.{DriverManager,Connection,Statement,PreparedStatement,CallableStatement,ResultSet}",
            "java.sql.{DatabaseMetaData,ResultSetMetaData,ParameterMetaData,Blob,Clob,Array}",
            "javax.sql.DataSource",
            "javax.naming.directory.SearchControls",
            "javax.script.ScriptEngineManager",
            "java.net.{Socket,ServerSocket,NetworkInterface,http.HttpClient,http.HttpClient$Builder}",
            "org.springframework.jdbc.core.{JdbcOperations,JdbcTemplate}",
            "org.springframework.jdbc.core.simple.JdbcClient{,$StatementSpec}",
            "org.springframework.jdbc.support.rowset.SqlRowSet",
            "org.springframework.web.client.{RestOperations,RestTemplate}",
            "org.springframework.web.client.RestClient$ResponseSpec",
            "org.springframework.web.reactive.function.client.WebClient$ResponseSpec",
            "com.baomidou.mybatisplus.core.mapper.BaseMapper",
            "com.baomidou.mybatisplus.extension.service.{IService,impl.ServiceImpl}"
        },
        rest = Rest.INERT)
public class ServiceMockup {
    @Named({"enquoteLiteral", "enquoteNCharLiteral", "nativeSQL"})
    public String enquoteLiteral(String text) {
        return Text.alike(text);
    }

    public String enquoteIdentifier(String text, boolean always) {
        return Text.alike(text);
    }
}
