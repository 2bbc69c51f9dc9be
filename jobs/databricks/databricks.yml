# A release as a JAR task. Upload dp-theilsen-spark_2.13 and the data to a volume, then:
#   databricks bundle deploy --var volume=/Volumes/main/default/study --var node_type=m5d.large
#   databricks bundle run release --var volume=/Volumes/main/default/study --var node_type=m5d.large
bundle:
  name: dp-theilsen

variables:
  volume:
    description: The volume with the jar and families.csv. It also gets the ledger and the release.
  node_type:
    description: A node type of your cloud.

resources:
  jobs:
    release:
      name: dp-theilsen release
      tasks:
        - task_key: release
          # A retry would be a new release.
          max_retries: 0
          new_cluster:
            spark_version: 17.3.x-scala2.13
            # JVM aggregates need dedicated compute.
            data_security_mode: SINGLE_USER
            node_type_id: ${var.node_type}
            num_workers: 2
          libraries:
            - jar: ${var.volume}/dp-theilsen-spark_2.13-0.1.0.jar
          spark_jar_task:
            main_class_name: io.dptheilsen.cli.Main
            parameters:
              - release
              - --input=${var.volume}/families.csv
              - --group=tract
              - --x=parent_rank
              - --y=child_rank
              - --eps=4
              - --range=2
              - --theta=0.01
              - --alpha=0.05
              - --ledger=${var.volume}/ledger
              - --budget=4
              - --output=${var.volume}/released

targets:
  default:
    default: true
