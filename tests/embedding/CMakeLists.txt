# Libraries as a C programmer meets them. These tests choose their own sanitizers.
foreach(suite IN ITEMS Headers Linking Encodings Samples Sanitizers)
  cedc_command_test(embedding.${suite} unittest tests.embedding.embedding_test.${suite}
                    LABEL unsanitized)
endforeach()
cedc_command_test(embedding.Hosts unittest tests.embedding.hosts_test.Hosts LABEL unsanitized)
if(CEDC_INSTALL)
  cedc_command_test(embedding.CMakeSamples unittest tests.embedding.embedding_test.CMakeSamples
                    LABEL unsanitized)
endif()
