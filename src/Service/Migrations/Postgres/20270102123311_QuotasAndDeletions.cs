using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Likewise.Service.Migrations.Postgres
{
    /// <inheritdoc />
    internal partial class QuotasAndDeletions : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<long>(
                name: "StoredBytes",
                table: "Styles",
                type: "bigint",
                nullable: false,
                defaultValue: 0L);

            migrationBuilder.AddColumn<DateTime>(
                name: "KeepUntil",
                table: "Jobs",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<long>(
                name: "QuotaBytes",
                table: "Jobs",
                type: "bigint",
                nullable: true);

            migrationBuilder.AddColumn<long>(
                name: "StoredBytes",
                table: "Jobs",
                type: "bigint",
                nullable: false,
                defaultValue: 0L);

            migrationBuilder.AddColumn<string>(
                name: "BlobPlace",
                table: "Installations",
                type: "text",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "Deletions",
                columns: table => new
                {
                    Folder = table.Column<string>(type: "text", nullable: false),
                    Keys = table.Column<string>(type: "text", nullable: false),
                    RowCreatedAt = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Deletions", x => x.Folder);
                });

            migrationBuilder.CreateTable(
                name: "Usage",
                columns: table => new
                {
                    Owner = table.Column<string>(type: "text", nullable: false),
                    Bytes = table.Column<long>(type: "bigint", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Usage", x => x.Owner);
                });

            migrationBuilder.CreateIndex(
                name: "IX_Jobs_KeepUntil",
                table: "Jobs",
                column: "KeepUntil");

            // What is stored already counts towards the quota.
            // PostgreSQL's JSON would refuse a NUL in a form's text. That text has its quotes escaped, so it cannot match.
            migrationBuilder.Sql(
                """
                UPDATE "Styles" SET "StoredBytes" =
                  (SELECT COALESCE(SUM(size[1]::bigint), 0) FROM regexp_matches("Styles"."Form", '"size":(\d+)', 'g') AS size);
                UPDATE "Jobs" SET "StoredBytes" =
                  (SELECT COALESCE(SUM(size[1]::bigint), 0) FROM regexp_matches("Jobs"."Outputs", '"size":(\d+)', 'g') AS size);
                UPDATE "Jobs" SET "StoredBytes" =
                  (SELECT COALESCE(SUM((SELECT COALESCE(SUM(size[1]::bigint), 0)
                    FROM regexp_matches(form."Form", '"size":(\d+)', 'g') AS size)), 0)
                    FROM "JobForms" AS form WHERE form."JobId" = "Jobs"."Id")
                  + (SELECT COALESCE(SUM((SELECT COALESCE(SUM(size[1]::bigint), 0)
                    FROM regexp_matches(step."Outputs", '"size":(\d+)', 'g') AS size)), 0)
                    FROM "Steps" AS step WHERE step."JobId" = "Jobs"."Id")
                WHERE "FinishedAt" IS NULL;
                """);

            // The tickets of release 0.1 name a type that is gone. A worker's first sweep offers their steps again.
            migrationBuilder.Sql(
                """
                DO $$ BEGIN
                  IF to_regclass('hangfire.job') IS NOT NULL THEN
                    DELETE FROM hangfire.jobqueue;
                    DELETE FROM hangfire.job;
                  END IF;
                END $$;
                """);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "Deletions");

            migrationBuilder.DropTable(
                name: "Usage");

            migrationBuilder.DropIndex(
                name: "IX_Jobs_KeepUntil",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "StoredBytes",
                table: "Styles");

            migrationBuilder.DropColumn(
                name: "KeepUntil",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "QuotaBytes",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "StoredBytes",
                table: "Jobs");

            migrationBuilder.DropColumn(
                name: "BlobPlace",
                table: "Installations");
        }
    }
}
