package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;

/** What a database answers is no input, but an entity that is saved comes back as it was. */
@Mockup(
        value = {
            "org.springframework.data.repository.{CrudRepository,ListCrudRepository,query.QueryByExampleExecutor}",
            "org.springframework.data.repository.{PagingAndSortingRepository,ListPagingAndSortingRepository}",
            "org.springframework.data.jpa.repository.{JpaRepository,JpaSpecificationExecutor}",
            "org.springframework.data.mongodb.repository.MongoRepository",
            "{javax,jakarta}.persistence.EntityManager",
            "{javax,jakarta}.persistence.Query",
            "{javax,jakarta}.persistence.TypedQuery",
            "org.apache.ibatis.session.{SqlSession,SqlSessionFactory}",
            "org.mybatis.spring.SqlSessionTemplate"
        },
        rest = Rest.INERT)
public class RepositoryMockup {
    @Named({"save", "saveAndFlush", "saveAll", "saveAllAndFlush", "merge"})
    public Object save(Object entity) {
        return entity;
    }
}
