package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

@Mockup(
        value = {
            "org.springframework.data.repository.reactive.Reactive{Crud,Sorting}Repository",
            "org.springframework.data.r2dbc.repository.R2dbcRepository",
            "org.springframework.data.mongodb.repository.ReactiveMongoRepository"
        },
        rest = Rest.INERT)
public class ReactiveRepositoryMockup {
    public Object save(Object entity) {
        return PublisherMockup.just(entity);
    }

    public Object saveAll(Iterable<?> entities) {
        return PublisherMockup.fromIterable(entities);
    }

    public Object saveAll(Object publisher) {
        return publisher;
    }
}
